import { cached, type Node, Numbering, tick } from '@moped/system';

/** Makes equal expressions one object, so that what is computed of one holds for all. Stack tests stay apart. */
export class Sharing {
  private readonly numbers = new Numbering<object>();
  private readonly nodes = new Map<string, Node>();

  /** Identifies a shared node, or any other object. */
  numberOf(object: object): number {
    return this.numbers.numberOf(object);
  }

  share<T extends Node>(given: T): T {
    const node: Node = given;
    switch (node.kind) {
      case 'number':
        return this.unique(given, `${node.value}`, []);
      case 'variable':
        return this.unique(given, node.copy, [node.variable]);
      case 'element': {
        const index = this.share(node.index);
        return this.unique({ ...given, index }, node.copy, [node.elements, index]);
      }
      case 'not': {
        const operand = this.share(node.operand);
        return this.unique({ ...given, operand }, '!', [operand]);
      }
      case 'and':
      case 'or':
      case 'xor': {
        const operands = node.operands.map((operand) => this.share(operand));
        return this.unique({ ...given, operands }, node.kind, operands);
      }
      case 'compare':
      case 'arithmetic': {
        const [left, right] = [this.share(node.left), this.share(node.right)];
        return this.unique({ ...given, left, right }, node.operator, [left, right]);
      }
      default:
        return given;
    }
  }

  private unique<T extends Node>(node: T, tag: string, parts: readonly object[]): T {
    tick(2);
    let key = tag;
    for (const part of parts) key += ` ${this.numberOf(part)}`;
    return cached(this.nodes, key, () => node) as T;
  }
}
