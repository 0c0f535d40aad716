/** The interface to the WebAssembly module, which calculates every result that the calculator shows. */

/** The entered values, keyed by the command's flags. */
export type Fields = Map<string, string>;
/** A chart's data, by column name. The first column is the x axis. */
export type Columns = Record<string, (number | null)[]>;

/** The keys of `fogtab link --format json` that are shown. Null means unknown, and absent means not requested. */
export interface Results {
  frequency_ghz: number | null;
  spreading_db: number | null;
  gas_db: number | null;
  fog_db: number | null;
  rain_db: number | null;
  total_db: number | null;
  margin_db?: number | null;
  max_range_m?: number | null;
  received_dbm?: number | null;
  fog_low_db?: number | null;
  fog_low?: string | null;
  fog_high?: string | null;
  lwc_g_m3?: number | null;
  effective_radius_um?: number | null;
  fog: string | null;
  gas_model: string | null;
  rain_model: string | null;
  distance_m: number | null;
  elevation_deg?: number | null;
  tx_height_m?: number | null;
  rx_height_m?: number | null;
  height_km?: number | null;
  cloud_db?: number | null;
  cloud_low_db?: number | null;
  no_total_reason: string | null;
  left_out: string;
  notes: string[];
}

/** One input, as the schema declares it. */
export interface Declaration {
  flag: string;
  label: string;
  group: string;
  /** Shown while the field is empty. */
  hint: string;
  /** Values, with their labels. */
  choices: [string, string][];
  repeats: boolean;
}

export interface FieldMessage {
  flag: string;
  message: string;
}

export interface Report {
  results: Results;
  /** Each field's parsed value, in the unit of its Python argument. */
  numbers: Record<string, number>;
  errors: FieldMessage[];
  /** The fields that have no effect, and are left out of the command. */
  ignored: FieldMessage[];
  /** Notes on how the entered values were interpreted. */
  input_notes: string[];
  command: string | null;
  python: string | null;
  by_frequency: Columns;
  /** Null for a slant path. */
  by_distance: Columns | null;
  /** Null for a horizontal path. */
  by_elevation: Columns | null;
}

interface Exports {
  memory: WebAssembly.Memory;
  buffer(length: number): number;
  load_table(): number;
  answer(): number;
  declarations(): number;
  is_wavelength(): number;
  wavelength_um(frequencyGhz: number): number;
}

const FILES = ["fogtab.wasm", "thz.fogtab", "optical.fogtab", "rain.fogtab"];

async function fetchBytes(name: string): Promise<ArrayBuffer> {
  const response = await fetch(name);
  if (!response.ok) throw new Error(`${name} did not load (${response.status})`);
  return response.arrayBuffer();
}

export class Engine {
  private constructor(private readonly wasm: Exports) {}

  static async load(): Promise<Engine> {
    const [code, ...tables] = await Promise.all(FILES.map(fetchBytes));
    const { instance } = await WebAssembly.instantiate(code as ArrayBuffer);
    const engine = new Engine(instance.exports as unknown as Exports);
    tables.forEach((table, index) => {
      engine.send(new Uint8Array(table));
      if (!engine.wasm.load_table()) throw new Error(`${FILES[index + 1]} is damaged`);
    });
    return engine;
  }

  private view(length: number): Uint8Array {
    // The memory may move as the buffer grows, so it is looked up afterwards.
    const address = this.wasm.buffer(length);
    return new Uint8Array(this.wasm.memory.buffer, address, length);
  }

  private send(data: Uint8Array | string): void {
    const bytes = typeof data === "string" ? new TextEncoder().encode(data) : data;
    this.view(bytes.length).set(bytes);
  }

  answer(flags: string[][]): Report {
    const words = flags.flat().map((word) => `${word.replaceAll("\0", "\ufffd")}\0`);
    this.send(words.join(""));
    return this.reply(this.wasm.answer());
  }

  declarations(): Declaration[] {
    return this.reply(this.wasm.declarations());
  }

  private reply<T>(length: number): T {
    return JSON.parse(new TextDecoder().decode(this.view(length)));
  }

  isWavelength(text: string): boolean {
    this.send(text);
    return this.wasm.is_wavelength() !== 0;
  }

  wavelengthUm(frequencyGhz: number): number {
    return this.wasm.wavelength_um(frequencyGhz);
  }
}
