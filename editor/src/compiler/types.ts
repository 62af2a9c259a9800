/** What the page can ask of the compiler. The meanings are those of libdmdpack's public headers. */

/** Contents by path, with `/` between folders. Give a changed file a new array. */
export type Files = ReadonlyMap<string, Uint8Array>;

export interface Project {
  /** The path of the script among `files`. */
  readonly script: string;
  readonly files: Files;
}

export interface Diagnostic {
  readonly severity: 'error' | 'warning';
  /** A path in the project; empty when the fault is in no file. */
  readonly file: string;
  /** From 1; 0 when the fault is the whole file's. */
  readonly line: number;
  /** In code points, from 1. */
  readonly column: number;
  readonly message: string;
  /** May be empty. */
  readonly hint: string;
}

/** `value` is null after an error. A crash, or running out of memory, is an error like any other. */
export interface Outcome<T> {
  readonly value: T | null;
  readonly diagnostics: readonly Diagnostic[];
}

export interface Download {
  /** Such as "SIGN.DMD", "tile-r1c2/SIGN.DMD", "card.img" or "sign-tile-r1c2.uf2". */
  readonly name: string;
  readonly bytes: Uint8Array<ArrayBuffer>;
}

export interface Program {
  /** May be empty. */
  readonly name: string;
  readonly frames: number;
}

export interface Page {
  /** An index into the sign's programs. */
  readonly program: number;
  /** Within its program. */
  readonly startFrame: number;
  readonly frames: number;
}

export interface Verdict {
  readonly board: string;
  readonly plays: boolean;
  /** Why not, or what it gives up; may be empty. */
  readonly remark: string;
}

export interface Named {
  readonly name: string;
}

export interface Message extends Named {
  readonly initial: string;
}

export interface Sign {
  readonly width: number;
  readonly height: number;
  readonly fps: number;
  readonly panel: string;
  readonly panelCount: number;
  readonly bits: number;
  readonly refreshHz: number;
  readonly peakBytesPerS: number;
  /** Rough; 0 if the panel's profile has no figures. */
  readonly peakCurrentMa: number;
  readonly meanCurrentMa: number;
  /** Such as "1.1.0 or later, for messages"; empty if any firmware plays it. */
  readonly firmwareNeed: string;
  /** Of its dated pages, as "2027-03-01"; empty if they have no end. */
  readonly lastDate: string;
  readonly values: readonly Named[];
  readonly messages: readonly Message[];
  readonly timers: readonly Named[];
  readonly programs: readonly Program[];
  readonly pages: readonly Page[];
  readonly verdicts: readonly Verdict[];
  /** One, or one for each tile of a wall. */
  readonly packs: readonly Download[];
}

export interface Panel {
  readonly name: string;
  readonly description: string;
  readonly width: number;
  readonly height: number;
  /** Such as "RG". */
  readonly colors: string;
  /** 4 for 1/4. */
  readonly scan: number;
  readonly bits: number;
  readonly evidence: string;
}

export interface Board {
  readonly name: string;
  readonly description: string;
  readonly microcontroller: string;
  /** In its flash; 0 for none. */
  readonly signRoomBytes: number;
  readonly hasCard: boolean;
}

export interface Font {
  readonly name: string;
  readonly height: number;
  readonly coverage: string;
}

export interface Icon {
  readonly name: string;
  /** Other words for it, separated by spaces. */
  readonly keywords: string;
  readonly size: number;
  /** Rows of red, green, blue and alpha. */
  readonly pixels: Uint8Array<ArrayBuffer>;
}

export interface Catalog {
  readonly version: string;
  readonly panels: readonly Panel[];
  readonly boards: readonly Board[];
  readonly fonts: readonly Font[];
  readonly icons: readonly Icon[];
  /** Font files that come with the editor, which a script can name: "unifont.otf". */
  readonly fontFiles: readonly string[];
  /** JSON Schemas. */
  readonly schemas: Readonly<Record<'sign' | 'panel' | 'board', object>>;
}

export interface Wiring {
  /** The order in which the panels are cabled. */
  readonly text: string;
  readonly png: Uint8Array<ArrayBuffer>;
}

/** Each is written as for `dmdpack preview`. One that is left out is as it was at first. */
export interface Controls {
  /** The clock at frame 0: "2026-03-29T01:30:00Z", "now" or "none". */
  readonly at?: string;
  /** A name or a number from 1, to play whatever the schedule says. */
  readonly program?: string;
  /** "all" plays every page, whatever its `when` says. */
  readonly pages?: string;
  /** Such as "queue=42", or "notice=Back at 2" for a message. */
  readonly value?: readonly string[];
  /** Every command since frame 0, such as "game=start@1500ms" or "game=4:30@0ms". */
  readonly timer?: readonly string[];
  /** The trigger inputs that are held active: "1" to "8". */
  readonly input?: readonly string[];
  /** Every press since frame 0, such as "menu@1.5s". The keys are menu, up, down and back. */
  readonly key?: readonly string[];
  /** "21.5" or "70F". */
  readonly temperature?: string;
  /** "40%". */
  readonly light?: string;
}

export interface LoopPage {
  /** An index into the sign's pages. */
  readonly page: number;
  readonly startFrame: number;
}

export interface TimerReading {
  readonly seconds: number;
  readonly running: boolean;
}

export interface Frame {
  /** Since the board started, so it goes on past the end of a loop. */
  readonly frame: number;
  /** False while no program or page holds. */
  readonly playing: boolean;
  readonly loopFrame: number;
  readonly loopFrames: number;
  /** An index into the sign's pages; null in the menu, or while nothing plays. */
  readonly page: number | null;
  /** The first 61 pages of the loop, without those that are passed over. */
  readonly loop: readonly LoopPage[];
  /** For each of the sign's timers. */
  readonly timers: readonly TimerReading[];
  readonly width: number;
  readonly height: number;
  /** Rows of sRGB red, green and blue: the LEDs as they look. */
  readonly colors: Uint8Array<ArrayBuffer>;
}

/** The firmware's player on a simulated board. It plays on while a build runs. */
export interface Player {
  /** A later sign stands at the same moment of the same page. On failure the last one stays. */
  load(sign: Sign, controls: Controls): Promise<Outcome<Frame>>;
  /** Replaces all the controls, and stays at the same frame. */
  control(controls: Controls): Promise<Outcome<Frame>>;
  /** Going forwards is cheap. Going back plays again from frame 0. */
  seek(frame: number): Promise<Outcome<Frame>>;
  close(): void;
}

/** A board on a serial port. Calls run one at a time, and each ends a `show` that is running. */
export interface Link {
  /** As the options of `dmdpack send`: ("time", "now"), ("brightness", "40"), ("release", ""). */
  send(command: string, value: string): Promise<Outcome<true>>;
  /** All that the board says, as `dmdpack send` prints it. */
  status(): Promise<Outcome<string>>;
  /** Streams one of the sign's packs until the next call. `force` ignores the card's panel. */
  show(sign: Sign, pack: number, force: boolean): Promise<Outcome<true>>;
  close(): Promise<void>;
}

/** What is used of Web Serial's SerialPort. */
export interface Port {
  open(options: { baudRate: number }): Promise<void>;
  close(): Promise<void>;
  readonly readable: ReadableStream<Uint8Array> | null;
  readonly writable: WritableStream<Uint8Array> | null;
}

export type Progress = (doneFrames: number, frames: number) => void;

/** No promise here is ever rejected. */
export interface Compiler {
  catalog(): Promise<Outcome<Catalog>>;
  /** One of the catalog's `fontFiles`. */
  fontFile(name: string): Promise<Outcome<Uint8Array>>;
  /** Gives null if a later call of `build` took its place. */
  build(project: Project, onProgress?: Progress): Promise<Outcome<Sign> | null>;
  /** The same, but it waits its turn with the calls below, and nothing takes its place. */
  buildAside(project: Project): Promise<Outcome<Sign>>;
  wiring(project: Project): Promise<Outcome<Wiring>>;
  /** A built-in board's or a file's wiring table and profile, as `dmdpack boards NAME` prints. */
  describeBoard(board: string, files?: Files): Promise<Outcome<string>>;
  cardImages(project: Project, onProgress?: Progress): Promise<Outcome<readonly Download[]>>;
  /** With the sign in its flash, unless that is null. `board` may be one of `files`. */
  firmware(board: string, sign: Sign | null, files?: Files): Promise<Outcome<readonly Download[]>>;
  /** Each has a worker of its own, which lasts until it is closed. */
  newPlayer(): Player;
  /** Opens a port that `navigator.serial.requestPort` gave. An answer may take `patienceMs`, or else 5 s. */
  connect(port: Port, patienceMs?: number): Promise<Outcome<Link>>;
}
