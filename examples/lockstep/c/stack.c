/* Stands in for your stack: basic call control (TS 24.379 10.2.2) for one group, on one socket and one timer. */
#include "platform.h"

#include <string.h>

#define GROUP "sip:fire@example.org"
#define USER "sip:device@example.org"
#define SOCKET "239.255.0.9:8809"
#define SDP                                                                                                    \
    "v=0\r\no=- 1 1 IN IP4 192.0.2.2\r\ns=-\r\nc=IN IP4 239.255.0.9/255\r\nt=0 0\r\n"                          \
    "m=audio 40000 RTP/AVP 97\r\ni=speech\r\na=rtpmap:97 AMR-WB/16000\r\nm=application 40002 udp MCPTT\r\n"    \
    "a=fmtp:MCPTT mc_priority=1\r\n"
#define SECOND 1000000

enum { PROBE = 1, ANNOUNCEMENT = 2, ACCEPT = 3, CONFIRM_MODE = 0x80, PROBE_RESPONSE = 0x81 };
enum { BASIC = 1, EMERGENCY = 3, IMMINENT_PERIL = 4 };
/* Where an announcement has its IEs of fixed size. */
enum { CALL_ID = 1, CALL_TYPE = 3, REFRESH = 4, START_TIME = 6, CHANGE_TIME = 11, GROUP_ID = 16 };
enum timer { TFG1, TFG2, TFG3, TFG4, TFG5, TFG6, TIMERS };

struct message {
    uint8_t octets[65536];
    size_t length;
};

static const char *const setting_names[TIMERS] = {"TFG1", "", "TFG3", "TFG4", "TFG5", "MaxDuration"};
static double settings_ms[TIMERS], needs_user_ack, asks_to_confirm;
static int64_t due[TIMERS];
static enum { S1, S2, S3, S4, S5, S6, S7 } state;
static bool owes_probe_response;
/* The call, as an announcement with no optional IE. */
static struct message call, out;

static int64_t number(const uint8_t *at, int size) { return size ? number(at, size - 1) << 8 | at[size - 1] : 0; }

static void put(struct message *message, int64_t value, int size) {
    while (size--) message->octets[message->length++] = (uint8_t)(value >> 8 * size);
}

static void put_text(struct message *message, const char *text) {
    put(message, (int64_t)strlen(text), 2);
    while (*text) put(message, *text++, 1);
}

static void send_out(void) { platform_send(SOCKET, 255, out.octets, out.length); }

static void set_timer(enum timer timer, int64_t time) {
    int64_t next = NEVER;
    due[timer] = time;
    for (int i = 0; i < TIMERS; i++) next = due[i] < next ? due[i] : next;
    platform_set_timer(next);
}

static void start(enum timer timer) { set_timer(timer, platform_now() + (int64_t)(settings_ms[timer] * 1000)); }

static void enter(int next) {
    state = next;
    for (int i = 0; i < TIMERS; i++) set_timer(i, NEVER);
}

static double uniform(void) { return platform_random() / 4294967296.0; }

static void await_next_announcement(void) {
    double refresh_us = 1000.0 * (double)number(call.octets + REFRESH, 2);
    owes_probe_response = false;
    set_timer(TFG2, platform_now() + (int64_t)(refresh_us * (2 + 2 * uniform()) / 3));
}

static void announce(int optional_ie) {
    memcpy(out.octets, call.octets, out.length = call.length);
    if (optional_ie) put(&out, optional_ie, 1);
    send_out();
}

static void probe(void) {
    out.length = 0;
    put(&out, PROBE, 1);
    put_text(&out, GROUP);
    send_out();
    start(TFG3);
}

static void take_part(void) {
    int64_t age = platform_now() / SECOND - number(call.octets + START_TIME, 5);
    if (state == S5) {
        out.length = 0;
        put(&out, ACCEPT, 1);
        put(&out, number(call.octets + CALL_ID, 3), 3);
        put_text(&out, GROUP);
        put_text(&out, USER);
        send_out();
    }
    enter(S3);
    set_timer(TFG6, platform_now() + (int64_t)(settings_ms[TFG6] * 1000) - age * SECOND);
    await_next_announcement();
}

static void originate(void) {
    call.length = 0;
    put(&call, ANNOUNCEMENT, 1);
    put(&call, platform_random(), 2);
    put(&call, BASIC, 1);
    put(&call, 10000, 2);
    put(&call, platform_now() / SECOND, 5);
    put(&call, platform_now() / SECOND, 5);
    put_text(&call, GROUP);
    put_text(&call, SDP);
    put_text(&call, USER);
    put_text(&call, USER);
    announce(asks_to_confirm ? CONFIRM_MODE : 0);
    take_part();
}

static void ignore_call(void) {
    enter(S6);
    start(TFG5);
}

void stack_reset(void) {
    memcpy(settings_ms, (double[TIMERS]){150, 0, 40, 30000, 30000, 600000}, sizeof settings_ms);
    needs_user_ack = asks_to_confirm = 0;
    enter(S1);
}

void stack_timer(void) {
    for (int timer = 0; timer < TIMERS; timer++) {
        if (due[timer] > platform_now()) continue;
        set_timer(timer, NEVER);
        if (timer == TFG1 && state == S2) originate();
        else if (timer == TFG1 || timer == TFG5) enter(S1);
        else if (timer == TFG3) probe();
        else if (timer != TFG2) ignore_call();
        else announce(owes_probe_response ? PROBE_RESPONSE : 0), await_next_announcement();
    }
}

bool stack_action(const char *action) {
    const char *call_type = request_text("call_type");
    bool is_offered = state == S4 || state == S5;
    if (!strcmp(action, "configure")) {
        for (int i = 0; i < TIMERS; i++) request_number(setting_names[i], &settings_ms[i]);
        request_number("user_ack_required", &needs_user_ack);
        request_number("confirm_mode", &asks_to_confirm);
    } else if (!strcmp(action, "start_group_call") && call_type && !strcmp(call_type, "basic")) {
        if (state == S6) take_part();
        else if (state == S1 || state == S7) enter(S2), probe(), start(TFG1);
    } else if (!strcmp(action, "accept")) {
        if (is_offered) take_part();
    } else if (!strcmp(action, "reject")) {
        if (is_offered) ignore_call();
    } else if (!strcmp(action, "release")) {
        if (state == S2) state = S7, set_timer(TFG3, NEVER);
        else if (state == S3 || is_offered) ignore_call();
    } else {
        return false;
    }
    return true;
}

/* The end of the IE at `at` that starts with its length in two octets, or 0 if that is empty or cut short. */
static size_t after_text(const uint8_t *data, size_t length, size_t at) {
    size_t size = at && at + 2 <= length ? (size_t)number(data + at, 2) : 0;
    return size && at + 2 + size <= length ? at + 2 + size : 0;
}

/* Of two calls, the one with the lower number wins a merge. */
static int64_t precedence(const uint8_t *announcement) {
    int64_t rank = announcement[CALL_TYPE] == EMERGENCY ? 0 : announcement[CALL_TYPE] == IMMINENT_PERIL ? 1 : 2;
    return rank << 56 | number(announcement + START_TIME, 5) << 16 | number(announcement + CALL_ID, 2);
}

/* Where the IE that comes `count` IEs after the group ID starts. */
static size_t skip(const uint8_t *data, size_t length, int count) {
    return count ? after_text(data, length, skip(data, length, count - 1)) : GROUP_ID;
}

static bool is_as_stored(const uint8_t *data, size_t length, int ie) {
    size_t at = skip(data, length, ie), size = skip(data, length, ie + 1) - at;
    return !memcmp(data + at, call.octets + skip(call.octets, call.length, ie), size);
}

static void hear_announcement(const uint8_t *data, size_t length) {
    enum { ORIGINATOR = 2, LAST_USER = 3 };
    size_t end = skip(data, length, 4);
    bool wants_confirm = false, is_probe_response = false;
    int type = data[CALL_TYPE];
    if (!end || !number(data + REFRESH, 2) || (type != BASIC && type != EMERGENCY && type != IMMINENT_PERIL)) return;
    for (size_t at = end; at < length;) {
        int width = data[at] >= 0x80 ? 0 : data[at] >= 0x78 ? 2 : 1;
        wants_confirm |= data[at] == CONFIRM_MODE;
        is_probe_response |= data[at] == PROBE_RESPONSE;
        at = at + width < length ? at + 1 + width + (size_t)number(data + at + 1, width) : length;
    }
    if (state == S3) {
        bool is_same_id = !memcmp(data + CALL_ID, call.octets + CALL_ID, 2);
        bool is_same_call = is_same_id && is_as_stored(data, length, ORIGINATOR);
        bool is_echo = precedence(data) == precedence(call.octets) && is_as_stored(data, length, LAST_USER) &&
                       !memcmp(data + CHANGE_TIME, call.octets + CHANGE_TIME, 5);
        if (is_echo && (is_probe_response || !owes_probe_response)) await_next_announcement();
        bool is_newer = number(data + CHANGE_TIME, 5) > number(call.octets + CHANGE_TIME, 5);
        if (is_same_call && is_newer && type == call.octets[CALL_TYPE]) memcpy(call.octets, data, call.length = end);
        if (is_same_call || precedence(data) >= precedence(call.octets)) return;
    } else if (state == S4 || state == S5) {
        return;
    }
    memcpy(call.octets, data, call.length = end);
    if (state == S1) enter(wants_confirm ? S5 : S4);
    if (state == S6 || state == S7) ignore_call();
    else if (state != S2 && state != S3 && needs_user_ack) start(TFG4);
    else take_part();
}

void stack_receive(const char *source, const char *destination, const uint8_t *data, size_t length) {
    (void)source;
    if (strcmp(destination, SOCKET) || !length) return;
    size_t group = data[0] == PROBE ? 1 : GROUP_ID;
    if (after_text(data, length, group) != group + 2 + strlen(GROUP) || memcmp(data + group + 2, GROUP, strlen(GROUP)))
        return;
    if (data[0] == ANNOUNCEMENT) {
        hear_announcement(data, length);
    } else if (data[0] == PROBE && state == S3 && !owes_probe_response) {
        owes_probe_response = true;
        set_timer(TFG2, platform_now() + (int64_t)(uniform() * SECOND / 12));
    }
}
