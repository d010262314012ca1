using System.Buffers.Binary;
using System.Numerics;

namespace StreamRetrieval.Formats.Containers;

/// <summary>One of HDF4's number types.</summary>
internal readonly record struct Hdf4Type(int Code)
{
    public bool IsText => Code is 3 or 4;

    public int Size => Code switch
    {
        3 or 4 or 20 or 21 => 1,
        22 or 23 => 2,
        5 or 24 or 25 => 4,
        6 => 8,
        _ => throw new InvalidDataException($"HDF4's number type {Code} is not read"),
    };

    public TNumber[] Decode<TNumber>(ReadOnlySpan<byte> bytes)
        where TNumber : INumber<TNumber>
    {
        var (size, values) = (Size, new TNumber[bytes.Length / Size]);
        for (var i = 0; i < values.Length; i++, bytes = bytes[size..])
        {
            values[i] = TNumber.CreateTruncating<double>(Code switch
            {
                23 => BinaryPrimitives.ReadUInt16BigEndian(bytes),
                22 => BinaryPrimitives.ReadInt16BigEndian(bytes),
                5 => BinaryPrimitives.ReadSingleBigEndian(bytes),
                6 => BinaryPrimitives.ReadDoubleBigEndian(bytes),
                24 => BinaryPrimitives.ReadInt32BigEndian(bytes),
                25 => BinaryPrimitives.ReadUInt32BigEndian(bytes),
                20 => (sbyte)bytes[0],
                _ => bytes[0],
            });
        }

        return values;
    }
}

/// <summary>A Vdata: rows of named fields. Attributes and the lists of chunks are such tables too.</summary>
internal sealed class Hdf4Table
{
    public const int Tag = 1962;

    private readonly Hdf4Elements elements;
    private readonly int reference, rows, rowBytes;
    private readonly int[] types, sizes, offsets;

    public Hdf4Table(Hdf4Elements elements, int reference)
    {
        var header = elements.Reader(Tag, reference).Skip(2);
        (this.elements, this.reference, rows, rowBytes, var count) = (elements, reference, header.Int32(), header.UInt16(), header.UInt16());
        (types, sizes, offsets) = (header.UInt16s(count), header.UInt16s(count), header.UInt16s(count));
        Fields = Array.ConvertAll(header.UInt16s(count), _ => header.Text());
        (Name, Class) = (header.Text(), header.Text());
    }

    public string Name { get; }

    public string Class { get; }

    public string[] Fields { get; }

    public Hdf4Type Type(int field) => new(field < types.Length ? types[field] : throw new InvalidDataException($"its table {Name} lacks a field"));

    public double[] Numbers(int field) => Type(field).Decode<double>(Bytes(field));

    /// <summary>A field's bytes in all the rows.</summary>
    public byte[] Bytes(int field) => rows <= 0 ? [] : offsets[field] + sizes[field] <= rowBytes && rowBytes > 0
        ? [.. elements.Open(Tag + 1, reference).Read(0, (long)rows * rowBytes).Chunk(rowBytes).SelectMany(row => row[offsets[field]..(offsets[field] + sizes[field])])]
        : throw new InvalidDataException($"its table {Name} is damaged");
}
