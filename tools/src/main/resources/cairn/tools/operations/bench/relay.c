/* What the kernel alone costs a UDP router: passes datagrams on without reading them, in batches
 * and with both offloads. Peers come in pairs, on ports of one host that differ in the lowest bit.
 *
 * usage: relay PORT [answer]
 *
 * With "answer" it is the cheapest cache instead: the first Data that passes, given each Interest's
 * name, answers all that follow.
 */
#define _GNU_SOURCE
#include <netinet/in.h>
#include <netinet/udp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum { BATCH = 256, SLOT = 65536, MAX_SEGMENTS = 64, MAX_RUN_BYTES = 65000, PORTS = 65536, PAUSE_MICROS = 200 };

/* The benchmark's packets have names of one length, in a short Interest and a long Data. */
enum { INTEREST = 5, DATA = 6, INTEREST_NAME_AT = 2, DATA_NAME_AT = 4 };

union control {
  char bytes[CMSG_SPACE(sizeof(int))];
  struct cmsghdr aligned;
};

/* Datagrams for one peer that the kernel takes in one pass: of one size, but for the last. */
struct run {
  struct sockaddr_in to;
  struct iovec parts[MAX_SEGMENTS];
  union control control;
  size_t part_count, segment_size, bytes;
};

static struct {
  struct sockaddr_in from;
  struct iovec space;
  union control control;
} arrivals[BATCH];
static char slots[BATCH][SLOT + 64]; /* Staggered, or all would share the same cache lines. */
static struct mmsghdr in[BATCH], out[BATCH];
static struct run runs[BATCH], *latest_run[PORTS];
static int run_count;
static char answer[SLOT];
static size_t answer_size;

static void prepare_to_read(int i) {
  arrivals[i].space = (struct iovec){slots[i], SLOT};
  in[i].msg_hdr = (struct msghdr){.msg_name = &arrivals[i].from,
                                  .msg_namelen = sizeof arrivals[i].from,
                                  .msg_iov = &arrivals[i].space,
                                  .msg_iovlen = 1,
                                  .msg_control = &arrivals[i].control,
                                  .msg_controllen = sizeof arrivals[i].control};
}

static size_t segment_size_of(struct mmsghdr *message) {
  struct cmsghdr *coalesced = CMSG_FIRSTHDR(&message->msg_hdr);
  return coalesced ? (size_t) * (int *)CMSG_DATA(coalesced) : message->msg_len;
}

static int takes(const struct run *run, size_t bytes, size_t segment_size) {
  size_t total = run->bytes + bytes;
  return (segment_size == run->segment_size || (bytes == segment_size && bytes < run->segment_size)) &&
         run->bytes % run->segment_size == 0 && total <= MAX_RUN_BYTES &&
         total <= MAX_SEGMENTS * run->segment_size;
}

static void gather(int i) {
  size_t bytes = in[i].msg_len, segment_size = segment_size_of(&in[i]);
  struct sockaddr_in to = arrivals[i].from;
  to.sin_port ^= htons(1);
  struct run *run = latest_run[to.sin_port];
  if (!run || !takes(run, bytes, segment_size)) {
    run = latest_run[to.sin_port] = &runs[run_count++];
    run->to = to;
    run->segment_size = segment_size;
    run->part_count = run->bytes = 0;
  }
  run->parts[run->part_count++] = (struct iovec){slots[i], bytes};
  run->bytes += bytes;
}

/* Turns an Interest into its Data, as if the producer had sent that. */
static void answer_in_place(int i) {
  if (slots[i][0] == DATA && !answer_size) {
    memcpy(answer, slots[i], answer_size = in[i].msg_len);
  } else if (slots[i][0] == INTEREST && answer_size) {
    memcpy(answer + DATA_NAME_AT, slots[i] + INTEREST_NAME_AT, 2 + (unsigned char)answer[DATA_NAME_AT + 1]);
    memcpy(slots[i], answer, in[i].msg_len = answer_size);
    arrivals[i].from.sin_port ^= htons(1);
  }
}

static void describe(struct run *run, struct msghdr *message) {
  *message = (struct msghdr){
      .msg_name = &run->to, .msg_namelen = sizeof run->to, .msg_iov = run->parts, .msg_iovlen = run->part_count};
  if (run->bytes > run->segment_size) {
    message->msg_control = &run->control;
    message->msg_controllen = CMSG_SPACE(sizeof(uint16_t));
    struct cmsghdr *option = CMSG_FIRSTHDR(message);
    *option = (struct cmsghdr){.cmsg_len = CMSG_LEN(sizeof(uint16_t)), .cmsg_level = SOL_UDP, .cmsg_type = UDP_SEGMENT};
    *(uint16_t *)CMSG_DATA(option) = run->segment_size;
  }
}

static void send_runs(int fd) {
  for (int i = 0; i < run_count; i++) {
    describe(&runs[i], &out[i].msg_hdr);
    latest_run[runs[i].to.sin_port] = NULL;
  }
  for (int done = 0; done < run_count;) {
    int sent = sendmmsg(fd, out + done, run_count - done, 0);
    done += sent > 0 ? sent : 1;
  }
  run_count = 0;
}

int main(int argc, char **argv) {
  int answers = argc == 3 && !strcmp(argv[2], "answer");
  if (argc != 2 && !answers) return fputs("usage: relay PORT [answer]\n", stderr), 2;
  int fd = socket(AF_INET, SOCK_DGRAM, 0), on = 1, buffer = 8 << 20;
  struct sockaddr_in own = {.sin_family = AF_INET, .sin_port = htons(atoi(argv[1]))};
  setsockopt(fd, SOL_SOCKET, SO_RCVBUF, &buffer, sizeof buffer);
  if (setsockopt(fd, SOL_UDP, UDP_GRO, &on, sizeof on)) return perror("UDP_GRO"), 1;
  if (bind(fd, (struct sockaddr *)&own, sizeof own)) return perror("bind"), 1;
  for (int count = BATCH;;) {
    for (int i = 0; i < count; i++) prepare_to_read(i);
    count = recvmmsg(fd, in, BATCH, MSG_WAITFORONE, NULL);
    for (int i = 0; i < count; i++) {
      if (in[i].msg_len == 0) continue;
      if (answers) answer_in_place(i);
      gather(i);
    }
    send_runs(fd);
    /* Under load it lets datagrams gather, as Cairn does, or waking would be most of its cost. */
    if (count > 1 && count < MAX_SEGMENTS) usleep(PAUSE_MICROS);
  }
}
