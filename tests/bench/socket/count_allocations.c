/* For LD_PRELOAD: counts a process's heap allocations, its libraries' too, in the first eight bytes
 * of the file that ALLOCATION_COUNT_FILE names. */
#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#define EXPORTED __attribute__((visibility("default")))

/* glibc's own entry points. Finding them with dlsym() would itself allocate. */
void *real_malloc(size_t size) __asm__("__libc_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__libc_calloc");
void *real_realloc(void *memory, size_t size) __asm__("__libc_realloc");
void *real_memalign(size_t alignment, size_t size) __asm__("__libc_memalign");

static _Atomic uint64_t early_count;
static _Atomic uint64_t *allocations = &early_count;

__attribute__((constructor)) static void map_count(void)
{
    const char *path = getenv("ALLOCATION_COUNT_FILE");
    int fd = path ? open(path, O_RDWR) : -1;
    void *shared = mmap(NULL, sizeof *allocations, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    if (shared == MAP_FAILED)
        abort();
    close(fd);
    allocations = shared;
}

static void *counted(void *memory)
{
    atomic_fetch_add_explicit(allocations, 1, memory_order_relaxed);
    return memory;
}

EXPORTED void *malloc(size_t size)
{
    return counted(real_malloc(size));
}

EXPORTED void *calloc(size_t nmemb, size_t size)
{
    return counted(real_calloc(nmemb, size));
}

EXPORTED void *realloc(void *ptr, size_t size)
{
    return counted(real_realloc(ptr, size));
}

EXPORTED void *aligned_alloc(size_t alignment, size_t size)
{
    return counted(real_memalign(alignment, size));
}

EXPORTED int posix_memalign(void **memptr, size_t alignment, size_t size)
{
    *memptr = counted(real_memalign(alignment, size));
    return *memptr ? 0 : ENOMEM;
}
