using System.Buffers.Binary;
using System.Text;
using StreamRetrieval.Formats.Inputs;

namespace StreamRetrieval.Formats.Containers;

/// <summary>A classic netCDF file: CDF-1, CDF-2 (64-bit offsets) or CDF-5. No count in it is believed beyond what the file's size allows.</summary>
internal sealed class ClassicNetCdf : ArrayFile
{
    private const int Char = 2;

    /// <summary>The bytes of each type, by its number.</summary>
    private static readonly int[] Sizes = [0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8];

    private readonly Stream file;
    private readonly long length;
    private readonly Dictionary<string, Variable> variables = [];
    private int version;
    private long records, recordBytes;

    public ClassicNetCdf(string path)
    {
        file = InputFile.Open(Path = path);
        length = file.Length;
        try
        {
            ReadHeader();
        }
        catch (Exception error)
        {
            file.Dispose();
            throw error is EndOfStreamException ? new InvalidDataException("its netCDF header is cut short") : error;
        }
    }

    public override string Path { get; }

    public override IEnumerable<string> Names => variables.Keys;

    public override bool Has(string variable) => variables.ContainsKey(variable);

    public override int[] Shape(string variable) => [.. Find(variable).Dimensions.Select(size => checked((int)(size == 0 ? records : size)))];

    public override double[] Numbers(string variable)
    {
        var found = Find(variable);
        var (slabs, stride) = (found.IsRecord ? records : 1, found.IsRecord ? recordBytes : 0);
        if (slabs > 0 && found.Start + (double)(slabs - 1) * stride + found.SlabBytes > length)
        {
            throw new InvalidDataException($"it ends before its variable {variable} does");
        }

        var (values, slab) = (new double[slabs * (long)found.SlabBytes / Sizes[found.Type]], new byte[slabs > 0 ? (long)found.SlabBytes : 0]);
        for (long record = 0, next = 0; record < slabs; record++)
        {
            file.Position = found.Start + record * stride;
            file.ReadExactly(slab);
            for (var at = 0; at < slab.Length; at += Sizes[found.Type])
            {
                values[next++] = Decode(found.Type, slab.AsSpan(at));
            }
        }

        return values;
    }

    public override string? Text(string variable, string attribute)
        => Find(variable).Attributes.GetValueOrDefault(attribute) is (Char, { } bytes) ? Encoding.UTF8.GetString(bytes).TrimEnd('\0') : null;

    public override double[] Attributes(string variable, string attribute) =>
        Find(variable).Attributes.GetValueOrDefault(attribute) is (not Char and var type, [_, ..] bytes) ? [.. bytes.Chunk(Sizes[type]).Select(value => Decode(type, value))] : [];

    public override float[] Rows(string variable, int first, int count, params int[] outer)
    {
        var (found, sizes, shape) = (Find(variable), SlabShape(variable, first, count, outer), Shape(variable));
        if (found.IsRecord && outer.Length == 0)
        {
            return [.. Enumerable.Range(first, count).SelectMany(record => Run(found, record * recordBytes, (long)found.SlabBytes))];
        }

        var (index, skipped) = (0.0, found.IsRecord ? 1 : 0);
        foreach (var (at, size) in outer.Append(first).Concat(new int[shape.Length]).Zip(shape).Skip(skipped))
        {
            index = index * size + at;
        }

        return Run(found, (double)skipped * outer.FirstOrDefault() * recordBytes + index * Sizes[found.Type], (long)Allowed(sizes) * Sizes[found.Type]);
    }

    public override void Dispose() => file.Dispose();

    private float[] Run(Variable variable, double offset, long count)
    {
        var (bytes, size) = (file.ReadAt((long)Math.Min(variable.Start + offset, 1e18), count), Sizes[variable.Type]);
        var values = new float[bytes.Length / size];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = (float)Decode(variable.Type, bytes.AsSpan(i * size));
        }

        return values;
    }

    private Variable Find(string name) => variables.GetValueOrDefault(name) ?? throw new InvalidDataException($"it has no variable {name}");

    private void ReadHeader()
    {
        version = Bytes(4)[3];
        records = version is 1 or 2 or 5 ? Integer(version == 5) : throw new InvalidDataException($"netCDF format {version} is unknown");
        var dimensions = List(() => Integer(version == 5) is >= 0 and var size ? size : throw Damaged()).ConvertAll(entry => entry.Value);

        // The file's own attributes are kept as those of a variable with no name.
        variables[""] = new([], ReadAttributes(), Char, 0);
        foreach (var (name, variable) in List(() => ReadVariable(dimensions)))
        {
            variables.TryAdd(name, variable);
        }

        // A record holds a slab of each record variable, padded to four bytes unless there is only one.
        var inRecords = variables.Values.Where(variable => variable.IsRecord).ToList();
        recordBytes = (long)Math.Min(inRecords.Sum(variable => inRecords.Count == 1 ? variable.SlabBytes : Math.Ceiling(variable.SlabBytes / 4) * 4), 1e15);

        // A file that is still being written does not say how many records it has.
        records = records >= 0 ? records : inRecords.Count == 0 ? 0 : Math.Max(length - inRecords.Min(variable => variable.Start), 0) / recordBytes;
    }

    private Variable ReadVariable(List<long> dimensions)
    {
        long[] shape = [.. Enumerable.Range(0, Count()).Select(_ => Integer(version == 5) is >= 0 and var id && id < dimensions.Count ? dimensions[(int)id] : throw Damaged())];
        var (attributes, type) = (ReadAttributes(), Type());
        Integer(version == 5);
        return Integer(version > 1) is >= 0 and var start && !shape.Skip(1).Contains(0) ? new(shape, attributes, type, start) : throw Damaged();
    }

    private Dictionary<string, (int Type, byte[] Bytes)> ReadAttributes()
        => List(() => Type() is var type ? (type, Padded((long)Count() * Sizes[type])) : default).DistinctBy(entry => entry.Name).ToDictionary();

    private List<(string Name, TValue Value)> List<TValue>(Func<TValue> read)
    {
        Integer(isLong: false);
        var entries = new List<(string, TValue)>();
        for (var left = Count(); left > 0; left--)
        {
            var name = Encoding.UTF8.GetString(Padded(Count()));
            entries.Add((name, read()));
        }

        return entries;
    }

    private int Type() => Integer(isLong: false) is > 0 and < 12 and var type ? (int)type : throw Damaged();

    private int Count() => Integer(version == 5) is >= 0 and < 10_000_000 and var count && count <= length ? (int)count : throw Damaged();

    private long Integer(bool isLong) => isLong ? BinaryPrimitives.ReadInt64BigEndian(Bytes(8)) : BinaryPrimitives.ReadInt32BigEndian(Bytes(4));

    private byte[] Padded(long count) => Bytes((count + 3) / 4 * 4)[..(int)count];

    private byte[] Bytes(long count)
    {
        var bytes = count <= length - file.Position ? new byte[count] : throw new EndOfStreamException();
        file.ReadExactly(bytes);
        return bytes;
    }

    private static InvalidDataException Damaged() => new("its netCDF header is damaged");

    private static double Decode(int type, ReadOnlySpan<byte> bytes) => type switch
    {
        1 => (sbyte)bytes[0],
        3 => BinaryPrimitives.ReadInt16BigEndian(bytes),
        4 => BinaryPrimitives.ReadInt32BigEndian(bytes),
        5 => BinaryPrimitives.ReadSingleBigEndian(bytes),
        6 => BinaryPrimitives.ReadDoubleBigEndian(bytes),
        8 => BinaryPrimitives.ReadUInt16BigEndian(bytes),
        9 => BinaryPrimitives.ReadUInt32BigEndian(bytes),
        10 => BinaryPrimitives.ReadInt64BigEndian(bytes),
        11 => BinaryPrimitives.ReadUInt64BigEndian(bytes),
        _ => bytes[0],
    };

    /// <param name="Dimensions">A size of 0 is the record dimension, which comes first.</param>
    private sealed record Variable(long[] Dimensions, Dictionary<string, (int Type, byte[] Bytes)> Attributes, int Type, long Start)
    {
        public bool IsRecord => Dimensions is [0, ..];

        /// <summary>A double, as a damaged header can make it larger than any integer.</summary>
        public double SlabBytes => Dimensions.Aggregate((double)Sizes[Type], (bytes, size) => bytes * Math.Max(size, 1));
    }
}
