namespace StreamRetrieval.Formats.Containers;

/// <summary>An HDF4 array that is stored in chunks. One that was never written holds the fill value.</summary>
internal sealed class Hdf4Chunks
{
    private const int ChunkTag = 61;

    private readonly Hdf4Elements elements;
    private readonly int[] chunk;
    private readonly byte[] fill;
    private readonly List<(int[] Origin, int Reference)> stored;

    public Hdf4Chunks(Hdf4Elements elements, BigEndianReader header, int rank, int valueBytes)
    {
        var table = new Hdf4Table(elements, header.Skip(23).UInt16());
        chunk = header.Skip(4).Int32() == rank ? [.. Enumerable.Range(0, rank).Select(_ => header.Skip(8).Int32())] : throw Damaged();
        (this.elements, fill) = (elements, header.Take(header.Int32()));
        stored = chunk.All(size => size > 0) && chunk.Aggregate(1.0, (count, size) => count * size) * valueBytes < int.MaxValue && fill.Length == valueBytes
            ? [.. table.Numbers(0).Chunk(rank).Zip(table.Numbers(2), (origin, reference) => (origin.Zip(chunk, (at, size) => (int)Math.Clamp(at * size, 0, 1e9)).ToArray(), (int)reference))]
            : throw Damaged();
        if (stored.Exists(entry => entry.Origin.Length < rank) || stored.DistinctBy(entry => string.Join(' ', entry.Origin)).Count() < stored.Count)
        {
            throw Damaged();
        }
    }

    /// <summary>The bytes of a box of the array.</summary>
    public byte[] Read(int[] starts, int[] sizes)
    {
        var box = new byte[sizes.Aggregate(fill.Length, (count, size) => count * size)];
        for (var at = 0; at < box.Length; at += fill.Length)
        {
            fill.CopyTo(box, at);
        }

        foreach (var (origin, reference) in stored.Where(entry => Enumerable.Range(0, chunk.Length).All(axis => Overlap(entry.Origin, axis).Count > 0)))
        {
            Copy(elements.Open(ChunkTag, reference), origin, 0, 0, 0);
        }

        return box;

        (int First, int Count) Overlap(int[] origin, int axis) => Math.Max(origin[axis], starts[axis]) is var first
            ? (first, (int)(Math.Min((long)origin[axis] + chunk[axis], starts[axis] + sizes[axis]) - first)) : default;

        void Copy(Hdf4Bytes bytes, int[] origin, int axis, int from, int to)
        {
            var (first, count) = Overlap(origin, axis);
            (from, to) = (from * chunk[axis] + first - origin[axis], to * sizes[axis] + first - starts[axis]);
            if (axis == chunk.Length - 1)
            {
                bytes.Read((long)from * fill.Length, (long)count * fill.Length).CopyTo(box, to * fill.Length);
                return;
            }

            for (var step = 0; step < count; step++)
            {
                Copy(bytes, origin, axis + 1, from + step, to + step);
            }
        }
    }

    private static InvalidDataException Damaged() => new("its list of chunks is damaged");
}
