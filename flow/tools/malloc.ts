const SETTINGS: readonly string[] = [
  'hugetlb=1',
  'tcache_count=4000',
  'top_pad=0x1000000',
  'trim_threshold=0x10000000',
];

/** The tools' time goes to small allocations and to walks over gigabytes: huge pages and longer free lists speed both. */
export function fastMalloc(): Record<string, string> {
  return { GLIBC_TUNABLES: process.env.GLIBC_TUNABLES ?? SETTINGS.map((each) => `glibc.malloc.${each}`).join(':') };
}
