// The settings of jemalloc, which reads this name before `main` starts.
//
// A check makes many small tables at once, so page faults would take half of its time without huge
// pages. With one arena, threads share those pages, and a small model needs only a few.
extern "C" const char* const malloc_conf = "thp:always,narenas:1";  // NOLINT(*-identifier-naming)
