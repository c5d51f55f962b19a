//go:build cgo

/* Go's runtime makes the library's thread-local storage static, and dlopen has little of
 * that to give. So a thread's message is on the heap, from its first failure to its end. */
#include "bridge.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

enum { message_bytes = 1024 };

static pthread_once_t once = PTHREAD_ONCE_INIT;
static pthread_key_t key;
static int have_key;

/* Go runs an exported function on its caller's thread. */
static _Thread_local char *buffer;
static _Thread_local int unrecorded;

static void release(void *memory) {
    buffer = NULL; /* another destructor may still call the library */
    free(memory);
}

static void make_key(void) { have_key = pthread_key_create(&key, release) == 0; }

void bridge_set_error(const char *message, size_t len) {
    pthread_once(&once, make_key);
    if (!buffer && have_key && (buffer = malloc(message_bytes)) && pthread_setspecific(key, buffer) != 0) release(buffer);
    if ((unrecorded = !buffer)) return;
    if (len >= message_bytes) len = message_bytes - 1;
    memcpy(buffer, message, len);
    buffer[len] = 0;
}

const char *ldpc_last_error(void) {
    if (unrecorded) return "a call failed, and there was no memory for its message";
    return buffer ? buffer : "";
}
