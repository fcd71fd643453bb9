#!/bin/sh
# stand_in.sh FOLDER BUS: builds driver.c there, and prints the path for VK_ICD_FILENAMES.
set -e
cc -shared -fPIC -DBUS="$2" -o "$1/card$2.so" "$(dirname "$0")/driver.c" -ldl
echo "{\"file_format_version\": \"1.0.0\", \"ICD\": {\"api_version\": \"1.1.230\", \"library_path\": \"./card$2.so\"}}" > "$1/card$2.json"
printf %s "$1/card$2.json"
