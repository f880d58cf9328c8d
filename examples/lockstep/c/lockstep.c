/* The platform of platform.h on the tester's clock. It needs only C99. Copy it as it is. */
#include "platform.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The largest UDP datagram in hexadecimal, and the rest of its request. */
static char line[140000];
static struct {
    const char *key, *value;
    bool is_text;
} fields[128];
static size_t field_count;

static int64_t now, due = NEVER;
static uint64_t random_state;
static bool has_sent;

int64_t platform_now(void) { return now; }

void platform_set_timer(int64_t time) { due = time; }

/* SplitMix64. The tester's seed makes a run repeat. */
uint32_t platform_random(void) {
    uint64_t z = random_state += 0x9e3779b97f4a7c15u;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9u;
    z = (z ^ z >> 27) * 0x94d049bb133111ebu;
    return (uint32_t)((z ^ z >> 31) >> 32);
}

/* The reply is open while the stack runs, so a datagram goes straight into it. */
void platform_send(const char *destination, int ttl, const uint8_t *data, size_t length) {
    printf("%s{\"destination\":\"%s\",\"ttl\":%d,\"data\":\"", has_sent ? "," : "", destination, ttl);
    for (size_t i = 0; i < length; i++) printf("%02x", data[i]);
    printf("\"}");
    has_sent = true;
}

/* Ends the string whose opening quote is at *at, in place, and moves *at past it. Of the escapes, it knows
 * only those that stand for the next character. */
static const char *take_string(char **at) {
    char *start = *at + 1, *from = start, *to = start;
    while (*from && *from != '"') {
        if (*from == '\\' && from[1]) from++;
        *to++ = *from++;
    }
    *at = *from ? from + 1 : from;
    *to = '\0';
    return start;
}

/* Lists each key of the line with its value. The tester writes no space between them. */
static void split_request(void) {
    char *at = line;
    for (field_count = 0; field_count < sizeof fields / sizeof *fields && (at = strchr(at, '"'));) {
        const char *key = take_string(&at);
        if (*at != ':') continue;
        fields[field_count].key = key;
        fields[field_count].is_text = *++at == '"';
        fields[field_count++].value = *at == '"' ? take_string(&at) : at;
    }
}

static const char *find(const char *key, bool is_text) {
    for (size_t i = 0; i < field_count; i++)
        if (fields[i].is_text == is_text && !strcmp(fields[i].key, key)) return fields[i].value;
    return NULL;
}

const char *request_text(const char *key) { return find(key, true); }

bool request_number(const char *key, double *value) {
    const char *text = find(key, false);
    if (text) *value = *text == 't' ? 1 : strtod(text, NULL);
    return text != NULL;
}

static void deliver(void) {
    static uint8_t data[65536];
    const char *hex = request_text("data");
    size_t length = 0;
    for (; hex[0] && hex[1] && length < sizeof data; hex += 2)
        data[length++] = (uint8_t)strtoul((char[]){hex[0], hex[1], '\0'}, NULL, 16);
    stack_receive(request_text("source"), request_text("destination"), data, length);
}

int main(void) {
    while (fgets(line, sizeof line, stdin)) {
        /* A double holds both of these exactly. */
        double time, seed;
        bool is_supported = true;
        split_request();
        const char *action = request_text("action");
        if (!action || !request_number("now_us", &time)) {
            fputs("this is no lockstep request; does the device file have `link: lockstep`?\n", stderr);
            return 1;
        }
        now = (int64_t)time;
        has_sent = false;
        printf("{\"sent\":[");
        if (due <= now) {
            due = NEVER;
            stack_timer();
        }
        if (!strcmp(action, "reset")) {
            if (request_number("seed", &seed)) random_state = (uint64_t)seed;
            due = NEVER;
            stack_reset();
        } else if (!strcmp(action, "deliver")) {
            deliver();
        } else if (strcmp(action, "wake")) {
            is_supported = stack_action(action);
        }
        printf(is_supported ? "],\"ok\":true" : "],\"ok\":false,\"unsupported\":true");
        if (due != NEVER) printf(",\"wake_us\":%" PRId64, due);
        puts("}");
        fflush(stdout);
    }
    return 0;
}
