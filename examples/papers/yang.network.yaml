# 20 caches, each pair a random 1 to 100 ms apart, and a data centre 1000 ms from each.
routers:
  r0: {cache: 20}
  r1: {cache: 20}
  r2: {cache: 20}
  r3: {cache: 20}
  r4: {cache: 20}
  r5: {cache: 20}
  r6: {cache: 20}
  r7: {cache: 20}
  r8: {cache: 20}
  r9: {cache: 20}
  r10: {cache: 20}
  r11: {cache: 20}
  r12: {cache: 20}
  r13: {cache: 20}
  r14: {cache: 20}
  r15: {cache: 20}
  r16: {cache: 20}
  r17: {cache: 20}
  r18: {cache: 20}
  r19: {cache: 20}
  centre: {cache: 0}
links:
  - {between: [r0, r1], delay: 95ms, weight: 95}
  - {between: [r0, r2], delay: 58ms, weight: 58}
  - {between: [r0, r3], delay: 71ms, weight: 71}
  - {between: [r0, r4], delay: 33ms, weight: 33}
  - {between: [r0, r5], delay: 88ms, weight: 88}
  - {between: [r0, r6], delay: 91ms, weight: 91}
  - {between: [r0, r7], delay: 11ms, weight: 11}
  - {between: [r0, r8], delay: 38ms, weight: 38}
  - {between: [r0, r9], delay: 17ms, weight: 17}
  - {between: [r0, r10], delay: 10ms, weight: 10}
  - {between: [r0, r11], delay: 63ms, weight: 63}
  - {between: [r0, r12], delay: 61ms, weight: 61}
  - {between: [r0, r13], delay: 13ms, weight: 13}
  - {between: [r0, r14], delay: 39ms, weight: 39}
  - {between: [r0, r15], delay: 18ms, weight: 18}
  - {between: [r0, r16], delay: 20ms, weight: 20}
  - {between: [r0, r17], delay: 42ms, weight: 42}
  - {between: [r0, r18], delay: 27ms, weight: 27}
  - {between: [r0, r19], delay: 45ms, weight: 45}
  - {between: [r1, r2], delay: 27ms, weight: 27}
  - {between: [r1, r3], delay: 31ms, weight: 31}
  - {between: [r1, r4], delay: 22ms, weight: 22}
  - {between: [r1, r5], delay: 64ms, weight: 64}
  - {between: [r1, r6], delay: 58ms, weight: 58}
  - {between: [r1, r7], delay: 91ms, weight: 91}
  - {between: [r1, r8], delay: 41ms, weight: 41}
  - {between: [r1, r9], delay: 11ms, weight: 11}
  - {between: [r1, r10], delay: 94ms, weight: 94}
  - {between: [r1, r11], delay: 81ms, weight: 81}
  - {between: [r1, r12], delay: 72ms, weight: 72}
  - {between: [r1, r13], delay: 32ms, weight: 32}
  - {between: [r1, r14], delay: 35ms, weight: 35}
  - {between: [r1, r15], delay: 78ms, weight: 78}
  - {between: [r1, r16], delay: 99ms, weight: 99}
  - {between: [r1, r17], delay: 85ms, weight: 85}
  - {between: [r1, r18], delay: 5ms, weight: 5}
  - {between: [r1, r19], delay: 39ms, weight: 39}
  - {between: [r2, r3], delay: 73ms, weight: 73}
  - {between: [r2, r4], delay: 26ms, weight: 26}
  - {between: [r2, r5], delay: 55ms, weight: 55}
  - {between: [r2, r6], delay: 41ms, weight: 41}
  - {between: [r2, r7], delay: 3ms, weight: 3}
  - {between: [r2, r8], delay: 81ms, weight: 81}
  - {between: [r2, r9], delay: 49ms, weight: 49}
  - {between: [r2, r10], delay: 10ms, weight: 10}
  - {between: [r2, r11], delay: 39ms, weight: 39}
  - {between: [r2, r12], delay: 98ms, weight: 98}
  - {between: [r2, r13], delay: 58ms, weight: 58}
  - {between: [r2, r14], delay: 13ms, weight: 13}
  - {between: [r2, r15], delay: 23ms, weight: 23}
  - {between: [r2, r16], delay: 68ms, weight: 68}
  - {between: [r2, r17], delay: 75ms, weight: 75}
  - {between: [r2, r18], delay: 5ms, weight: 5}
  - {between: [r2, r19], delay: 49ms, weight: 49}
  - {between: [r3, r4], delay: 75ms, weight: 75}
  - {between: [r3, r5], delay: 26ms, weight: 26}
  - {between: [r3, r6], delay: 45ms, weight: 45}
  - {between: [r3, r7], delay: 86ms, weight: 86}
  - {between: [r3, r8], delay: 30ms, weight: 30}
  - {between: [r3, r9], delay: 46ms, weight: 46}
  - {between: [r3, r10], delay: 8ms, weight: 8}
  - {between: [r3, r11], delay: 50ms, weight: 50}
  - {between: [r3, r12], delay: 68ms, weight: 68}
  - {between: [r3, r13], delay: 8ms, weight: 8}
  - {between: [r3, r14], delay: 33ms, weight: 33}
  - {between: [r3, r15], delay: 63ms, weight: 63}
  - {between: [r3, r16], delay: 91ms, weight: 91}
  - {between: [r3, r17], delay: 91ms, weight: 91}
  - {between: [r3, r18], delay: 47ms, weight: 47}
  - {between: [r3, r19], delay: 88ms, weight: 88}
  - {between: [r4, r5], delay: 99ms, weight: 99}
  - {between: [r4, r6], delay: 48ms, weight: 48}
  - {between: [r4, r7], delay: 24ms, weight: 24}
  - {between: [r4, r8], delay: 81ms, weight: 81}
  - {between: [r4, r9], delay: 39ms, weight: 39}
  - {between: [r4, r10], delay: 90ms, weight: 90}
  - {between: [r4, r11], delay: 8ms, weight: 8}
  - {between: [r4, r12], delay: 80ms, weight: 80}
  - {between: [r4, r13], delay: 94ms, weight: 94}
  - {between: [r4, r14], delay: 73ms, weight: 73}
  - {between: [r4, r15], delay: 6ms, weight: 6}
  - {between: [r4, r16], delay: 76ms, weight: 76}
  - {between: [r4, r17], delay: 95ms, weight: 95}
  - {between: [r4, r18], delay: 89ms, weight: 89}
  - {between: [r4, r19], delay: 88ms, weight: 88}
  - {between: [r5, r6], delay: 63ms, weight: 63}
  - {between: [r5, r7], delay: 70ms, weight: 70}
  - {between: [r5, r8], delay: 19ms, weight: 19}
  - {between: [r5, r9], delay: 34ms, weight: 34}
  - {between: [r5, r10], delay: 29ms, weight: 29}
  - {between: [r5, r11], delay: 72ms, weight: 72}
  - {between: [r5, r12], delay: 64ms, weight: 64}
  - {between: [r5, r13], delay: 67ms, weight: 67}
  - {between: [r5, r14], delay: 77ms, weight: 77}
  - {between: [r5, r15], delay: 8ms, weight: 8}
  - {between: [r5, r16], delay: 9ms, weight: 9}
  - {between: [r5, r17], delay: 1ms, weight: 1}
  - {between: [r5, r18], delay: 76ms, weight: 76}
  - {between: [r5, r19], delay: 26ms, weight: 26}
  - {between: [r6, r7], delay: 37ms, weight: 37}
  - {between: [r6, r8], delay: 64ms, weight: 64}
  - {between: [r6, r9], delay: 74ms, weight: 74}
  - {between: [r6, r10], delay: 69ms, weight: 69}
  - {between: [r6, r11], delay: 26ms, weight: 26}
  - {between: [r6, r12], delay: 5ms, weight: 5}
  - {between: [r6, r13], delay: 46ms, weight: 46}
  - {between: [r6, r14], delay: 65ms, weight: 65}
  - {between: [r6, r15], delay: 80ms, weight: 80}
  - {between: [r6, r16], delay: 88ms, weight: 88}
  - {between: [r6, r17], delay: 48ms, weight: 48}
  - {between: [r6, r18], delay: 44ms, weight: 44}
  - {between: [r6, r19], delay: 13ms, weight: 13}
  - {between: [r7, r8], delay: 81ms, weight: 81}
  - {between: [r7, r9], delay: 1ms, weight: 1}
  - {between: [r7, r10], delay: 46ms, weight: 46}
  - {between: [r7, r11], delay: 50ms, weight: 50}
  - {between: [r7, r12], delay: 16ms, weight: 16}
  - {between: [r7, r13], delay: 17ms, weight: 17}
  - {between: [r7, r14], delay: 82ms, weight: 82}
  - {between: [r7, r15], delay: 36ms, weight: 36}
  - {between: [r7, r16], delay: 19ms, weight: 19}
  - {between: [r7, r17], delay: 19ms, weight: 19}
  - {between: [r7, r18], delay: 80ms, weight: 80}
  - {between: [r7, r19], delay: 79ms, weight: 79}
  - {between: [r8, r9], delay: 52ms, weight: 52}
  - {between: [r8, r10], delay: 14ms, weight: 14}
  - {between: [r8, r11], delay: 28ms, weight: 28}
  - {between: [r8, r12], delay: 13ms, weight: 13}
  - {between: [r8, r13], delay: 85ms, weight: 85}
  - {between: [r8, r14], delay: 81ms, weight: 81}
  - {between: [r8, r15], delay: 66ms, weight: 66}
  - {between: [r8, r16], delay: 3ms, weight: 3}
  - {between: [r8, r17], delay: 46ms, weight: 46}
  - {between: [r8, r18], delay: 82ms, weight: 82}
  - {between: [r8, r19], delay: 37ms, weight: 37}
  - {between: [r9, r10], delay: 60ms, weight: 60}
  - {between: [r9, r11], delay: 100ms, weight: 100}
  - {between: [r9, r12], delay: 98ms, weight: 98}
  - {between: [r9, r13], delay: 20ms, weight: 20}
  - {between: [r9, r14], delay: 98ms, weight: 98}
  - {between: [r9, r15], delay: 21ms, weight: 21}
  - {between: [r9, r16], delay: 1ms, weight: 1}
  - {between: [r9, r17], delay: 89ms, weight: 89}
  - {between: [r9, r18], delay: 61ms, weight: 61}
  - {between: [r9, r19], delay: 98ms, weight: 98}
  - {between: [r10, r11], delay: 86ms, weight: 86}
  - {between: [r10, r12], delay: 22ms, weight: 22}
  - {between: [r10, r13], delay: 19ms, weight: 19}
  - {between: [r10, r14], delay: 72ms, weight: 72}
  - {between: [r10, r15], delay: 23ms, weight: 23}
  - {between: [r10, r16], delay: 100ms, weight: 100}
  - {between: [r10, r17], delay: 56ms, weight: 56}
  - {between: [r10, r18], delay: 27ms, weight: 27}
  - {between: [r10, r19], delay: 79ms, weight: 79}
  - {between: [r11, r12], delay: 73ms, weight: 73}
  - {between: [r11, r13], delay: 33ms, weight: 33}
  - {between: [r11, r14], delay: 2ms, weight: 2}
  - {between: [r11, r15], delay: 42ms, weight: 42}
  - {between: [r11, r16], delay: 54ms, weight: 54}
  - {between: [r11, r17], delay: 21ms, weight: 21}
  - {between: [r11, r18], delay: 57ms, weight: 57}
  - {between: [r11, r19], delay: 95ms, weight: 95}
  - {between: [r12, r13], delay: 94ms, weight: 94}
  - {between: [r12, r14], delay: 98ms, weight: 98}
  - {between: [r12, r15], delay: 61ms, weight: 61}
  - {between: [r12, r16], delay: 41ms, weight: 41}
  - {between: [r12, r17], delay: 85ms, weight: 85}
  - {between: [r12, r18], delay: 18ms, weight: 18}
  - {between: [r12, r19], delay: 22ms, weight: 22}
  - {between: [r13, r14], delay: 63ms, weight: 63}
  - {between: [r13, r15], delay: 96ms, weight: 96}
  - {between: [r13, r16], delay: 93ms, weight: 93}
  - {between: [r13, r17], delay: 53ms, weight: 53}
  - {between: [r13, r18], delay: 76ms, weight: 76}
  - {between: [r13, r19], delay: 31ms, weight: 31}
  - {between: [r14, r15], delay: 33ms, weight: 33}
  - {between: [r14, r16], delay: 4ms, weight: 4}
  - {between: [r14, r17], delay: 21ms, weight: 21}
  - {between: [r14, r18], delay: 45ms, weight: 45}
  - {between: [r14, r19], delay: 76ms, weight: 76}
  - {between: [r15, r16], delay: 61ms, weight: 61}
  - {between: [r15, r17], delay: 60ms, weight: 60}
  - {between: [r15, r18], delay: 15ms, weight: 15}
  - {between: [r15, r19], delay: 14ms, weight: 14}
  - {between: [r16, r17], delay: 67ms, weight: 67}
  - {between: [r16, r18], delay: 63ms, weight: 63}
  - {between: [r16, r19], delay: 98ms, weight: 98}
  - {between: [r17, r18], delay: 60ms, weight: 60}
  - {between: [r17, r19], delay: 40ms, weight: 40}
  - {between: [r18, r19], delay: 95ms, weight: 95}
  - {between: [r0, centre], delay: 1000ms, weight: 1000}
  - {between: [r1, centre], delay: 1000ms, weight: 1000}
  - {between: [r2, centre], delay: 1000ms, weight: 1000}
  - {between: [r3, centre], delay: 1000ms, weight: 1000}
  - {between: [r4, centre], delay: 1000ms, weight: 1000}
  - {between: [r5, centre], delay: 1000ms, weight: 1000}
  - {between: [r6, centre], delay: 1000ms, weight: 1000}
  - {between: [r7, centre], delay: 1000ms, weight: 1000}
  - {between: [r8, centre], delay: 1000ms, weight: 1000}
  - {between: [r9, centre], delay: 1000ms, weight: 1000}
  - {between: [r10, centre], delay: 1000ms, weight: 1000}
  - {between: [r11, centre], delay: 1000ms, weight: 1000}
  - {between: [r12, centre], delay: 1000ms, weight: 1000}
  - {between: [r13, centre], delay: 1000ms, weight: 1000}
  - {between: [r14, centre], delay: 1000ms, weight: 1000}
  - {between: [r15, centre], delay: 1000ms, weight: 1000}
  - {between: [r16, centre], delay: 1000ms, weight: 1000}
  - {between: [r17, centre], delay: 1000ms, weight: 1000}
  - {between: [r18, centre], delay: 1000ms, weight: 1000}
  - {between: [r19, centre], delay: 1000ms, weight: 1000}
origins:
  - {prefix: /o, at: centre, delay: 0ms}
