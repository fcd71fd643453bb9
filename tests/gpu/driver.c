// A stand-in for a GPU's Vulkan driver. It passes every call on to lavapipe, but calls itself the
// discrete GPU "Card BUS" on PCI bus BUS. In its LOSE_AT-th wait the device is lost, and in its
// CRASH_AT-th the driver crashes. Once opened, it leaves a file BUS.PID in the folder OPENED.
// It declares what it needs of Vulkan, so it builds without headers.

#include <dlfcn.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { DEVICE_LOST = -4, DISCRETE_GPU = 2, PCI_BUS_INFO = 1000212000 };

typedef struct { uint32_t api, driver, vendor, device, type; char name[256]; } Properties;
typedef struct Link { uint32_t type; struct Link *next; } Link;
typedef struct { Link link; Properties properties; } Properties2;
typedef struct { Link link; uint32_t domain, bus, device, function; } BusInfo;
typedef struct { char name[256]; uint32_t version; } Extension;
typedef void *Lookup(void *, const char *);

static Lookup *realLookup;
static int (*realWait)(void *, void *, uint64_t);
static int (*realCreate)(void *, void *, void *, void *);
static void (*realProperties)(void *, Properties *);
static void (*realProperties2)(void *, Properties2 *);
static int (*realExtensions)(void *, const char *, uint32_t *, Extension *);

static int setting(const char *name) { return getenv(name) ? atoi(getenv(name)) : INT32_MAX; }

static int waitSemaphores(void *device, void *info, uint64_t timeout) {
  static int waits;
  int result = realWait(device, info, timeout);
  if (++waits >= setting("CRASH_AT")) raise(SIGKILL);
  return waits >= setting("LOSE_AT") ? DEVICE_LOST : result;
}

static int createDevice(void *physical, void *info, void *allocator, void *out) {
  char path[4096];
  if (getenv("OPENED")) {
    snprintf(path, sizeof path, "%s/%d.%d", getenv("OPENED"), BUS, getpid());
    fclose(fopen(path, "w"));
  }
  return realCreate(physical, info, allocator, out);
}

static void disguise(Properties *properties) {
  properties->type = DISCRETE_GPU;
  sprintf(properties->name, "Card %d", BUS);
}

static void properties(void *device, Properties *out) {
  realProperties(device, out);
  disguise(out);
}

static void properties2(void *device, Properties2 *out) {
  realProperties2(device, out);
  disguise(&out->properties);
  for (Link *link = out->link.next; link; link = link->next) {
    if (link->type == PCI_BUS_INFO) *(BusInfo *)link = (BusInfo){ *link, 0, BUS, 0, 0 };
  }
}

static int extensions(void *device, const char *layer, uint32_t *count, Extension *out) {
  int result = realExtensions(device, layer, count, out);
  if (out) out[*count] = (Extension){ "VK_EXT_pci_bus_info", 2 };
  ++*count;
  return result;
}

static void *deviceLookup(void *, const char *);

static void *replace(const char *name, void *real) {
#define REPLACE(START, KEPT, OURS) \
  if (real && !strncmp(name, START, strlen(START))) return KEPT = real, OURS;
  REPLACE("vkGetDeviceProcAddr", realLookup, deviceLookup)
  REPLACE("vkCreateDevice", realCreate, createDevice)
  REPLACE("vkWaitSemaphores", realWait, waitSemaphores)
  REPLACE("vkGetPhysicalDeviceProperties2", realProperties2, properties2)
  REPLACE("vkGetPhysicalDeviceProperties", realProperties, properties)
  REPLACE("vkEnumerateDeviceExtensionProperties", realExtensions, extensions)
  return real;
}

static void *deviceLookup(void *device, const char *name) {
  return replace(name, realLookup(device, name));
}

static void *lavapipe(const char *name) { return dlsym(dlopen("libvulkan_lvp.so", RTLD_NOW), name); }

void *vk_icdGetInstanceProcAddr(void *instance, const char *name) {
  return replace(name, ((Lookup *)lavapipe(__func__))(instance, name));
}

int vk_icdNegotiateLoaderICDInterfaceVersion(uint32_t *version) {
  return ((int (*)(uint32_t *))lavapipe(__func__))(version);
}
