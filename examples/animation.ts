// A ball that hops along a track. Only the clock is written: each frame derives from it.

import { cond, effect, signal, text } from "signified-ts";

const time = signal(0);
const track = signal({
  from: 0,
  to: 20,
  seconds: 2,
  reverse() {
    [this.from, this.to] = [this.to, this.from];
  },
});

const progress = time.div(track.seconds).clamp(0, 1);
const eased = progress.mul(Math.PI).cos().rsub(1).div(2);
const x = track.from.lerp(track.to, eased).round();
const height = progress.mul(Math.PI).sin();
const ball = cond([height.gt(0.9), "°"], [height.gt(0.5), "o"], ".");

const frame = text`${time.toFixed(1)}s |${ball.padStart(x.add(1)).padEnd(21)}|`;
effect(() => console.log(frame.value));

while (progress.value < 1) {
  await new Promise((resolve) => setTimeout(resolve, 50));
  time.value += 0.5;
}
track.reverse();
