// Where each LED sits and which chip output feeds it, from a pack's wall section; and from that,
// the picture that a panel's contents make.

const NO_LANE = 255;

/** From light to a stored sample, both from 0 to 1, by the curve's number in the pack. */
const UNDO_CURVE = [
  (light) => (light <= 0.04045 / 12.92 ? light * 12.92 : 1.055 * light ** (1 / 2.4) - 0.055),
  (light) => (light <= 216 / 24389 ? (light * 24389) / 2700 : 1.16 * Math.cbrt(light) - 0.16),
  (light) => light,
  (light, power) => light ** (1 / power),
];

function evaluate(digits, point) {
  return digits.reduce((value, { axis, step, radix, down, flipAxis, flipStep }) => {
    const digit = Math.floor(point[axis] / step) % radix;
    const flipped = flipStep > 0 && Math.floor(point[flipAxis] / flipStep) % 2 === 1;
    return value * radix + (Boolean(down) !== flipped ? radix - 1 - digit : digit);
  }, 0);
}

function wiringOf(wall, x, y, color) {
  if (wall.table) {
    return wall.table[(y * wall.gridWidth + x) * wall.colors.length + color];
  }
  const { lane, address, slot } = wall.map;
  const point = [x, y, color];
  return {
    lane: evaluate(lane, point),
    address: evaluate(address, point),
    slot: evaluate(slot, point),
  };
}

/** Where x, y of a box goes when the box is turned clockwise. */
function turn(x, y, width, height, turns) {
  return turns === 0 ? [x, y] : turn(height - 1 - y, x, height, width, turns - 1);
}

/** Each LED as `{ pixel, color, lane, address, slot }`, its slot counted along the whole chain. */
export function placeLeds({ wall, play }) {
  const [wallWidth, wallHeight] =
    wall.turns % 2 ? [play.height, play.width] : [play.width, play.height];
  const leds = [];
  wall.panels.forEach((panel, index) => {
    const firstSlot = (wall.panels.length - 1 - index) * wall.slots;
    for (let y = 0; y < wall.panelHeight; y++) {
      for (let x = 0; x < wall.panelWidth; x++) {
        const [dx, dy] = turn(x, y, wall.panelWidth, wall.panelHeight, panel.turns % 4);
        const back = (4 - (wall.turns % 4)) % 4;
        const [signX, signY] = turn(panel.x + dx, panel.y + dy, wallWidth, wallHeight, back);
        const pixel = signY * play.width + signX;
        panel.colors.forEach((channel, led) => {
          const color = wall.colors.indexOf(channel);
          const { lane, address, slot } = wiringOf(wall, x + wall.originX, y + wall.originY, led);
          if (lane !== NO_LANE) {
            leds.push({ pixel, color, lane, address, slot: firstSlot + slot });
          }
        });
      }
    }
  });
  return leds;
}

/** `lightOf(led)` runs from 0 to 1. */
export function drawPicture({ wall, play }, leds, lightOf) {
  const rgb = Buffer.alloc(play.width * play.height * 3);
  for (const led of leds) {
    const sample = UNDO_CURVE[wall.curve](lightOf(led), wall.powerThousandths / 1000);
    const at = led.pixel * 3 + wall.colors[led.color];
    rgb[at] = Math.max(rgb[at], Math.round(sample * 255));
  }
  return { width: play.width, height: play.height, rgb };
}
