// Exact numbers, and how a student may type them.

class Fraction {
  constructor(above, below = 1n) {
    let [a, b] = [above < 0n ? -above : above, below < 0n ? -below : below];
    while (b) [a, b] = [b, a % b];
    const divisor = below < 0n ? -a : a;
    this.above = above / divisor;
    this.below = below / divisor;
  }

  /** From the page's data: 3, "3" or "-7/2". */
  static of(stored) {
    return new Fraction(...String(stored).replace("−", "-").split("/").map(BigInt));
  }

  /** From what a student typed, or null. "1 1/2" is refused rather than misread. */
  static read(typed) {
    const text = typed.replace(/\s+/g, " ").replace(DASH, "-").trim();
    const [above, below = ONE, ...more] = text.split(/[/⁄∕]/).map(readDecimal);
    return above && below && below.sign && !more.length ? above.over(below) : null;
  }

  plus(other) {
    return new Fraction(this.above * other.below + other.above * this.below, this.below * other.below);
  }

  minus(other) {
    return this.plus(other.signed(-1));
  }

  times(other) {
    return new Fraction(this.above * other.above, this.below * other.below);
  }

  over(other) {
    return new Fraction(this.above * other.below, this.below * other.above);
  }

  signed(sign) {
    return new Fraction(this.above * BigInt(sign), this.below);
  }

  get sign() {
    return Number(this.above > 0n) - Number(this.above < 0n);
  }

  get size() {
    return this.signed(this.sign);
  }

  /** −1, 0 or 1. */
  compare(other) {
    return this.minus(other).sign;
  }

  toString() {
    return `${this.above}${this.below === 1n ? "" : `/${this.below}`}`.replace("-", "−");
  }
}

const DASH = /[-‐‑‒–—−]/g;
const ZERO = Fraction.of(0);
const ONE = Fraction.of(1);

function readDecimal(text) {
  const found = /^ ?([+-]?) ?(\d*|\d{1,3}(?: \d{3})+)(?:[.,](\d*))? ?$/.exec(text);
  if (!found) return null;
  const [, sign, whole, places = ""] = found;
  const digits = whole.replace(/ /g, "") + places;
  return digits ? new Fraction(BigInt(sign + digits), 10n ** BigInt(places.length)) : null;
}

/** "right", "wrong", "rounded", "unread" or "empty". The answer null, "there is none", is typed as a dash. */
function judge(typed, answer) {
  const text = typed.trim();
  if (!text) return "empty";
  if (!text.replace(DASH, "")) return answer ? "wrong" : "right";
  const value = Fraction.read(text);
  if (!value) return "unread";
  if (!answer) return "wrong";
  if (!value.compare(answer)) return "right";
  const places = /[.,](\d{2,})$/.exec(text)?.[1].length;
  const near = places && value.minus(answer).size.compare(new Fraction(1n, 10n ** BigInt(places))) < 0;
  return near ? "rounded" : "wrong";
}
