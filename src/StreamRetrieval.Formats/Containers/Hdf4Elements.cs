using System.IO.Compression;
using StreamRetrieval.Formats.Inputs;

namespace StreamRetrieval.Formats.Containers;

/// <summary>The bytes of one element, which may lie in pieces.</summary>
internal sealed record Hdf4Bytes(Stream File, List<(long Offset, long Length)> Pieces)
{
    public long Length { get; } = Pieces.Sum(piece => piece.Length);

    public byte[] All() => Read(0, Length);

    public byte[] Read(long start, long count)
    {
        var bytes = start >= 0 && count <= Math.Min(Length - start, File.Length) ? new byte[count] : throw new InvalidDataException("an array has fewer values than its header says");
        var at = -start;
        foreach (var (offset, length) in Pieces)
        {
            if ((From: Math.Max(at, 0), To: Math.Min(at + length, count)) is var wanted && wanted.From < wanted.To)
            {
                File.Position = offset + wanted.From - at;
                File.ReadExactly(bytes, (int)wanted.From, (int)(wanted.To - wanted.From));
            }

            at += length;
        }

        return bytes;
    }
}

/// <summary>The lowest layer of HDF4: elements by tag and reference number, stored plainly, in linked blocks, or deflated.</summary>
internal sealed class Hdf4Elements : IDisposable
{
    private const int NullTag = 1, LinkTag = 20, CompressedTag = 40, Special = 0x4000;
    private const int Linked = 1, Compressed = 3, Chunked = 5, Deflate = 4;

    /// <summary>What inflates to more goes to a temporary file.</summary>
    private const int MostInMemory = 4_000_000;

    private readonly Stream file;
    private readonly Dictionary<(int Tag, int Reference), (long Offset, long Length)> places = [];
    private readonly Dictionary<int, Hdf4Bytes> inflated = [];

    public Hdf4Elements(Stream file)
    {
        this.file = file;
        for (long block = 4, read = 0; block != 0;)
        {
            var head = new BigEndianReader(file.ReadAt(block, 6));
            var count = head.UInt16();
            var entries = new BigEndianReader((read += 6 + 12 * count) <= file.Length ? file.ReadAt(block + 6, 12 * count) : throw new InvalidDataException("its directory runs in a circle"));
            for (block = head.Int32(); count > 0; count--)
            {
                var (tag, reference, offset, length) = (entries.UInt16(), entries.UInt16(), entries.Int32(), entries.Int32());
                if (tag != NullTag && offset >= 0 && length >= 0)
                {
                    places[(tag, reference)] = (long)offset + length <= file.Length ? (offset, length) : throw new InvalidDataException("it is cut short");
                }
            }
        }
    }

    public IEnumerable<int> References(int tag) => places.Keys.Where(key => key.Tag == tag).Select(key => key.Reference);

    public BigEndianReader Reader(int tag, int reference) => new(Plain(tag, reference).All());

    /// <summary>The rest of an element's header if it is stored in chunks, and otherwise null.</summary>
    public BigEndianReader? ChunkHeader(int tag, int reference) => places.ContainsKey((tag | Special, reference)) && Reader(tag | Special, reference) is var header && header.UInt16() == Chunked ? header : null;

    public Hdf4Bytes Open(int tag, int reference)
    {
        if (!places.ContainsKey((tag | Special, reference)))
        {
            return Plain(tag, reference);
        }

        var header = Reader(tag | Special, reference);
        return header.UInt16() switch
        {
            Linked => Blocks(header),
            Compressed when tag != CompressedTag => Inflate(header),
            _ => throw new InvalidDataException("an array is stored outside the file, or in an unknown way"),
        };
    }

    public void Dispose() => inflated.Values.ToList().ForEach(bytes => bytes.File.Dispose());

    private Hdf4Bytes Plain(int tag, int reference) => new(file, [places.TryGetValue((tag, reference), out var place) ? place : throw new InvalidDataException("a part of it is missing")]);

    private Hdf4Bytes Blocks(BigEndianReader header)
    {
        var (left, perTable, table, pieces, seen) = ((long)header.Int32(), header.Skip(4).Int32(), header.UInt16(), new List<(long, long)>(), new HashSet<int>());
        while (table != 0 && seen.Add(table))
        {
            var links = Reader(LinkTag, table);
            table = links.UInt16();
            foreach (var (offset, length) in links.UInt16s(perTable).TakeWhile(block => block != 0 && left > 0 && seen.Add(block)).Select(block => Plain(LinkTag, block).Pieces[0]))
            {
                pieces.Add((offset, Math.Min(length, left)));
                left -= length;
            }
        }

        return new(file, pieces);
    }

    private Hdf4Bytes Inflate(BigEndianReader header)
    {
        var (length, reference, method) = (header.Skip(2).Int32(), header.UInt16(), header.Skip(2).UInt16());
        if (length <= 0 || inflated.ContainsKey(reference) || method == 0)
        {
            return length <= 0 ? new(file, []) : method == 0 ? Open(CompressedTag, reference) : inflated[reference];
        }

        var packed = method == Deflate ? Open(CompressedTag, reference).All()
            : throw new InvalidDataException($"it is compressed by {method switch { 1 => "run lengths", 2 => "n-bit coding", 3 => "Huffman coding", 5 => "szip", _ => "an unknown method" }}; only deflate is read");
        using var stream = new ZLibStream(new MemoryStream(packed), CompressionMode.Decompress);
        if (length > MostInMemory)
        {
            var plain = InputFile.Inflated(stream, packed.Length);
            return inflated[reference] = new(plain, [(0, plain.Length)]);
        }

        var bytes = new byte[length];
        return new(new MemoryStream(bytes), [(0, stream.ReadAtLeast(bytes, length, throwOnEndOfStream: false))]);
    }
}
