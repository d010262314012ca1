using System.Numerics;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;
using StreamRetrieval.Formats.Inputs;

namespace StreamRetrieval.Formats.Containers;

/// <summary>A netCDF-4 or HDF5 file. This is the only place that knows PureHDF, and its gaps are mended here.</summary>
internal sealed class Hdf5File : ArrayFile
{
    private static readonly ConditionalWeakTable<object, object?> WereBigEndian = [];

    private readonly Stream stream;
    private readonly NativeFile file;

    /// <summary>Each look-up parses headers afresh, with many small reads.</summary>
    private readonly Dictionary<string, IH5Object?> found = [];

    public Hdf5File(string path)
    {
        stream = InputFile.Open(Path = path);
        try
        {
            var start = Hdf5View.Start(stream.ReadAt(0, Math.Min(stream.Length, FileKinds.HeadBytes)));
            Hdf5View.RequireWhole(stream, start);
            stream.Position = 0;

            // Given a file's own stream, PureHDF goes round its buffer, and calls the system for every few bytes of an index.
            file = H5File.Open(start >= 0 ? new Hdf5View(stream, start) : stream, leaveOpen: true);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    public override string Path { get; }

    public override IEnumerable<string> Names => Children("/");

    public override bool Has(string variable) => Find(variable) is not null;

    public IEnumerable<string> Children(string group) => file.Group(group).Children().Select(child => child.Name);

    public override int[] Shape(string variable) => Array.ConvertAll(Dataset(variable).Space.Dimensions, length => checked((int)length));

    public int ValueBytes(string variable) => Dataset(variable).Type.Size;

    /// <summary>How many rows are compressed together, and so are best read together. Null if the variable is not chunked.</summary>
    public int? ChunkRows(string variable) => Dataset(variable).Layout is { Class: H5DataLayoutClass.Chunked } layout ? (int)layout.Chunks[0] : null;

    public override double[] Numbers(string variable) => Allowed(Shape(variable)) == 0 ? [] : Widened<double>(Dataset(variable), null);

    public override float[] Rows(string variable, int first, int count, params int[] outer) => Widened<float>(Dataset(variable), Selection(variable, first, count, outer));

    /// <summary>Whole rows, in the type in which they are stored.</summary>
    /// <param name="spare">Is filled, if it is of the right length. Large arrays are costly to make.</param>
    public TValue[] StoredRows<TValue>(string variable, int first, int count, TValue[]? spare = null)
        where TValue : unmanaged => Read<TValue>(Dataset(variable), Selection(variable, first, count, []), spare);

    public override string? Text(string variable, string attribute) =>
        Attribute(variable, attribute) is { Type.Class: H5DataTypeClass.String or H5DataTypeClass.VariableLength, Space.Type: not H5DataspaceType.Null } text ? text.Read<string[]>()[0] : null;

    public override double[] Attributes(string variable, string attribute) =>
        Attribute(variable, attribute) is { Type.Class: H5DataTypeClass.FixedPoint or H5DataTypeClass.FloatingPoint } numbers ? Widened<double>(numbers, null) : [];

    public override void Dispose()
    {
        file.Dispose();
        stream.Dispose();
    }

    private static TWide[] Widened<TWide>(object source, Selection? selection)
        where TWide : INumber<TWide>
    {
        var type = source is IH5Dataset data ? data.Type : ((IH5Attribute)source).Type;
        return (type.Class, type.Size, type.Class == H5DataTypeClass.FixedPoint && type.FixedPoint.IsSigned) switch
        {
            (H5DataTypeClass.FloatingPoint, 8, _) => As<double>(),
            (H5DataTypeClass.FloatingPoint, 4, _) => As<float>(),
            (H5DataTypeClass.FixedPoint, 8, _) => As<long>(),
            (H5DataTypeClass.FixedPoint, 4, var isSigned) => isSigned ? As<int>() : As<uint>(),
            (H5DataTypeClass.FixedPoint, 2, var isSigned) => isSigned ? As<short>() : As<ushort>(),
            (H5DataTypeClass.FixedPoint, 1, var isSigned) => isSigned ? As<sbyte>() : As<byte>(),
            _ => throw new InvalidDataException($"its {(source as IH5Object)?.Name ?? "attribute"} does not hold numbers"),
        };

        TWide[] As<TStored>()
            where TStored : unmanaged, INumber<TStored> => Read<TStored>(source, selection) is var stored && stored is TWide[] same ? same : Array.ConvertAll(stored, TWide.CreateTruncating);
    }

    private static TValue[] Read<TValue>(object source, Selection? selection, TValue[]? spare = null)
        where TValue : unmanaged
    {
        var (wasBigEndian, values) = (HideBigEndian(source, depth: 3), spare);
        if (source is NativeDataset data)
        {
            // PureHDF walks a selection row by row. With its default cache of 1 MB, it would inflate each chunk of a wide image once for every row.
            var access = new H5DatasetAccess { ChunkCache = new SimpleReadingChunkCache(chunkSlotCount: 4096, byteCount: 1 << 30) };
            if (values is not null && (ulong)values.Length == selection?.TotalElementCount)
            {
                data.Read(access, values, selection);
            }
            else
            {
                values = data.Read<TValue[]>(access, selection);
            }
        }
        else
        {
            values = ((IH5Attribute)source).Read<TValue[]>();
        }

        for (var i = 0; wasBigEndian && i < values.Length; i++)
        {
            MemoryMarshal.AsBytes(values.AsSpan(i, 1)).Reverse();
        }

        return values;
    }

    // PureHDF refuses big-endian numbers, and offers no raw bytes. So the type that it has just parsed is told that they are little-endian.
    private static bool HideBigEndian(object owner, int depth)
    {
        foreach (var field in owner.GetType().GetFields(BindingFlags.Instance | BindingFlags.NonPublic | BindingFlags.Public))
        {
            switch (field.FieldType.Name)
            {
                case "ByteOrder" when field.GetValue(owner)!.ToString() == "BigEndian" || WereBigEndian.TryGetValue(owner, out _):
                    WereBigEndian.AddOrUpdate(owner, null);
                    field.SetValue(owner, Enum.Parse(field.FieldType, "LittleEndian"));
                    return true;
                case "AttributeMessage" or "DatatypeMessage" or "DatatypeBitFieldDescription" when depth > 0 && field.GetValue(owner) is { } part && HideBigEndian(part, depth - 1):
                    return true;
            }
        }

        return false;
    }

    private HyperslabSelection Selection(string variable, int first, int count, int[] outer)
    {
        var sizes = SlabShape(variable, first, count, outer);
        return new(sizes.Length, [.. outer.Append(first).Concat(new int[sizes.Length - outer.Length - 1]).Select(start => (ulong)start)], Array.ConvertAll(sizes, size => (ulong)size));
    }

    private IH5Object? Find(string name) => found.TryGetValue(name, out var known) ? known : found[name] = file.LinkExists(name) ? file.Get(name) : null;

    private IH5Dataset Dataset(string variable) => Find(variable) as IH5Dataset ?? throw new InvalidDataException($"it has no variable {variable}");

    private IH5Attribute? Attribute(string variable, string attribute)
    {
        var owner = variable.Length == 0 ? file : Find(variable) ?? throw new InvalidDataException($"it has no variable {variable}");
        return owner.AttributeExists(attribute) ? owner.Attribute(attribute) : null;
    }
}
