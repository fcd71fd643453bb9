export const HYDRO_CONSTANTS = {} as const;
export const HYDRO_RECORDS = {} as const;
