import { box, choice, element } from './dom.js';
import { clock } from './figures.js';
import { remember } from './links.js';

const speeds = [0.5, 1, 2, 5, 10, 30];
const rememberEveryMs = 1000;

// After a hidden tab comes back, time goes on from where it was.
const longestFrameMs = 250;

// The time of a playback and its controls.
export class Transport {
  isPlaying = false;
  #speed = 2;
  #rememberedAtMs = 0;

  constructor(startS, endS, ...moreControls) {
    this.endS = endS;
    this.button = element('button', { id: 'play', onclick: () => this.play(!this.isPlaying) }, 'Play');
    this.display = element('output', { id: 'time' });
    this.slider = element('input', {
      id: 'seek',
      type: 'range',
      ariaLabel: 'Time',
      min: 0,
      max: endS,
      step: 0.1,
      oninput: () => this.#show(this.slider.valueAsNumber),
      onchange: () => this.seek(this.slider.valueAsNumber),
    });
    const speedChoice = choice(
      'speed',
      'Speed',
      speeds.map(speed => [speed, `${speed}×`]),
      this.#speed,
      speed => (this.#speed = +speed),
    );
    this.node = box('bar panel player', this.button, this.slider, this.display, speedChoice, moreControls);
    this.#show(startS);
    this.restingS = this.timeS;
  }

  play(isPlaying) {
    this.isPlaying = isPlaying;
    this.button.textContent = isPlaying ? 'Pause' : 'Play';
    this.seek(isPlaying && this.timeS >= this.endS ? 0 : this.timeS);
  }

  // The resting time is null while playing, and does not follow a slider that is being dragged.
  seek(timeS) {
    this.#show(Math.round(timeS * 1000) / 1000);
    this.restingS = this.isPlaying ? null : this.timeS;
    remember({ t: this.timeS });
  }

  advance(elapsedMs) {
    if (!this.isPlaying) return;
    this.#show(this.timeS + (Math.min(elapsedMs, longestFrameMs) / 1000) * this.#speed);
    if (this.timeS >= this.endS) this.play(false);
    if (performance.now() - this.#rememberedAtMs > rememberEveryMs) {
      this.#rememberedAtMs = performance.now();
      remember({ t: this.timeS.toFixed(1) });
    }
  }

  #show(timeS) {
    this.slider.value = this.timeS = Math.max(0, Math.min(this.endS, timeS));
    this.display.value = `${this.timeS.toFixed(1)} s (${clock(this.timeS)})`;
  }
}
