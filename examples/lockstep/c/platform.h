/* The seam between a stack and the system that it runs on. lockstep.c is one such system. */
#ifndef PLATFORM_H
#define PLATFORM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define NEVER INT64_MAX

/* What the stack gets from its platform. */

/* Microseconds since 1970 UTC, in place of clock_gettime(). */
int64_t platform_now(void);
/* In place of sendto(). The destination is text, such as "239.255.0.9:8809". */
void platform_send(const char *destination, int ttl, const uint8_t *data, size_t length);
/* In place of timerfd_settime(): has stack_timer() called at that time. Each call replaces the last. */
void platform_set_timer(int64_t due);
/* In place of getrandom(). */
uint32_t platform_random(void);

/* What the platform calls in the stack. */

void stack_reset(void);
void stack_timer(void);
void stack_receive(const char *source, const char *destination, const uint8_t *data, size_t length);
/* Does what the user asks for, and says whether the stack can. Both `request` functions read its fields. */
bool stack_action(const char *action);

/* A text field of the present request, or NULL. */
const char *request_text(const char *key);
/* A number at any depth of the present request, such as "TFG1"; true is 1. It says whether there is one. */
bool request_number(const char *key, double *value);

#endif
