/**
 * The fast path for NetCDF-4: reads the structures that the NetCDF library writes, and only those on the way to the
 * variables asked for. It throws `NotDirectlyReadable` at anything else, a wrong checksum included, and the HDF5
 * library then reads the file instead. Tests check that the two give the same values.
 */
import type { ByteSource } from "../bytes/byte-source.ts";
import { type Attribute, type Dataset, type Variable, valueCount } from "../netcdf/dataset.ts";
import { demand } from "./cursor.ts";
import { denseAttributes, denseLinks } from "./dense-storage.ts";
import { filtersOf, refusePlugIns } from "./filters.ts";
import { attributeOf, linkOf, numberFormatOf, spaceOf } from "./messages.ts";
import { MESSAGE, ObjectHeader } from "./object-header.ts";
import { storedValues } from "./stored-data.ts";
import type { Superblock } from "./superblock.ts";

export function openDirectly(source: ByteSource, { rootAddress }: Superblock): Dataset {
  function attributesOf(header: ObjectHeader): Map<string, () => Attribute | undefined> {
    const info = header.first(MESSAGE.attributeInfo);
    const messages = [...header.all(MESSAGE.attribute), ...(info ? denseAttributes(source, info) : [])];
    return new Map(messages.map((bytes) => attributeOf(source, bytes)));
  }

  const root = new ObjectHeader(source, rootAddress);
  const linksOfGroup = new Map<string, ((name: string) => Uint8Array[]) | undefined>();

  function linksOf(group: ObjectHeader): (name: string) => Uint8Array[] {
    const inHeader = group.all(MESSAGE.link);
    const dense = denseLinks(source, group.required(MESSAGE.linkInfo));
    return (name) => [...inHeader, ...dense(name)];
  }

  function objectAt(path: string): ObjectHeader | undefined {
    if (path === "") return root;
    const cut = path.lastIndexOf("/");
    const group = path.slice(0, Math.max(cut, 0));
    if (!linksOfGroup.has(group)) {
      const header = objectAt(group);
      linksOfGroup.set(group, header && linksOf(header));
    }
    const name = path.slice(cut + 1);
    for (const message of linksOfGroup.get(group)?.(name) ?? []) {
      const [found, address] = linkOf(message);
      if (found !== name) continue;
      demand(address !== undefined);
      return new ObjectHeader(source, address);
    }
    return undefined;
  }

  function variable(path: string): Variable | undefined {
    const header = objectAt(path);
    if (!header) return undefined;
    const format = numberFormatOf(header.required(MESSAGE.datatype));
    const { shape, isUnlimited } = spaceOf(header.required(MESSAGE.dataspace));
    let attributes: ReturnType<typeof attributesOf> | undefined;
    return {
      path,
      type: format.type,
      shape,
      hasOwnLength: isUnlimited,
      attribute(name) {
        attributes ??= attributesOf(header);
        return attributes.get(name)?.();
      },
      read() {
        const count = valueCount(source.name, path, shape);
        if (count === 0) return new Float64Array(0);
        const filters = filtersOf(header.first(MESSAGE.filters));
        refusePlugIns(source.name, path, filters);
        return storedValues(source, header, filters, format, count);
      },
    };
  }

  const attributes = attributesOf(root);
  const attributeNames = [...attributes.keys()];
  return { name: source.name, attributeNames, attribute: (name) => attributes.get(name)?.(), variable };
}
