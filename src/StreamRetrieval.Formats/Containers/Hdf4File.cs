using System.Text;
using StreamRetrieval.Formats.Inputs;

namespace StreamRetrieval.Formats.Containers;

/// <summary>The scientific data sets of an HDF4 file, with their attributes.</summary>
internal sealed class Hdf4File : ArrayFile
{
    private const int TypeTag = 106, DimensionsTag = 701, DataTag = 702, GroupTag = 1965, MostDimensions = 8;

    private readonly Stream stream;
    private readonly Hdf4Elements elements;

    /// <summary>What each data set's group holds. The file's own attributes are under the empty name.</summary>
    private readonly Dictionary<string, ILookup<int, int>> members = [];
    private readonly HashSet<int> unlimited = [];
    private readonly Dictionary<string, Hdf4Chunks?> chunks = [];

    public Hdf4File(string path)
    {
        stream = InputFile.Open(Path = path);
        try
        {
            elements = new(stream);
            elements.References(GroupTag).ToList().ForEach(AddGroup);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    public override string Path { get; }

    public override IEnumerable<string> Names => members.Keys.Where(name => name.Length > 0);

    public override bool Has(string variable) => members.ContainsKey(variable);

    public override int[] Shape(string variable)
    {
        var record = elements.Reader(DimensionsTag, Member(variable, DimensionsTag));
        int[] shape = record.UInt16() is > 0 and <= MostDimensions and var rank ? [.. Enumerable.Range(0, rank).Select(_ => Math.Max(record.Int32(), 0))] : throw new InvalidDataException($"its {variable} is damaged");

        // The record is not brought up to date as an unlimited dimension grows.
        if (unlimited.Contains(Find(variable)[GroupTag].FirstOrDefault()) && Find(variable).Contains(DataTag) && elements.ChunkHeader(DataTag, Member(variable, DataTag)) is null)
        {
            shape[0] = (int)(elements.Open(DataTag, Member(variable, DataTag)).Length / Type(variable).Size / Math.Max(Allowed(shape[1..]), 1));
        }

        return shape;
    }

    public override double[] Numbers(string variable) => Type(variable).Decode<double>(Slab(variable, 0, Shape(variable)[0], []));

    public override float[] Rows(string variable, int first, int count, params int[] outer) => Type(variable).Decode<float>(Slab(variable, first, count, outer));

    public override string? Text(string variable, string attribute) => Attribute(variable, attribute) is { } table && table.Type(0).IsText ? Encoding.UTF8.GetString(table.Bytes(0)).TrimEnd('\0') : null;

    public override double[] Attributes(string variable, string attribute) => Attribute(variable, attribute) is { } table && !table.Type(0).IsText ? table.Numbers(0) : [];

    /// <summary>A field of a table; empty if there is none.</summary>
    public double[] Field(string table, string field) => Tables(elements.References(Hdf4Table.Tag)).FirstOrDefault(found => found.Name == table && found.Fields.Contains(field)) is { } rows
        ? rows.Numbers(Array.IndexOf(rows.Fields, field)) : [];

    public override void Dispose()
    {
        elements.Dispose();
        stream.Dispose();
    }

    private void AddGroup(int reference)
    {
        var group = elements.Reader(GroupTag, reference);
        var count = group.UInt16();
        var (held, name, kind) = (group.UInt16s(count).Zip(group.UInt16s(count)).ToLookup(member => member.First, member => member.Second), group.Text(), group.Text());
        _ = kind switch { "Var0.0" => members.TryAdd(name, held), "CDF0.0" => members.TryAdd("", held), "UDim0.0" => unlimited.Add(reference), _ => false };
    }

    private byte[] Slab(string variable, int first, int count, int[] outer)
    {
        var (shape, sizes, size, data) = (Shape(variable), SlabShape(variable, first, count, outer), Type(variable).Size, Member(variable, DataTag));
        int[] starts = [.. outer, first, .. new int[shape.Length - outer.Length - 1]];
        if (!chunks.TryGetValue(variable, out var chunked))
        {
            chunks[variable] = chunked = elements.ChunkHeader(DataTag, data) is { } header ? new(elements, header, shape.Length, size) : null;
        }

        return chunked?.Read(starts, sizes)
            ?? elements.Open(DataTag, data).Read((long)Math.Min(size * starts.Zip(shape).Aggregate(0.0, (index, axis) => index * axis.Second + axis.First), 1e18), (long)size * Allowed(sizes));
    }

    // After its version come the type, its width, and its byte order, where 1 is big-endian.
    private Hdf4Type Type(string variable) => elements.Reader(TypeTag, Member(variable, TypeTag)).Take(4) is var type && (type[3] == 1 || type[2] == 8)
        ? new(type[1]) : throw new InvalidDataException($"its {variable} is not stored big-endian");

    private Hdf4Table? Attribute(string variable, string attribute) => Tables(Find(variable)[Hdf4Table.Tag]).FirstOrDefault(table => table.Class == "Attr0.0" && table.Name == attribute);

    private IEnumerable<Hdf4Table> Tables(IEnumerable<int> references) => references.Distinct().Select(reference => new Hdf4Table(elements, reference));

    private int Member(string variable, int tag) => Find(variable).Contains(tag) ? Find(variable)[tag].First() : throw new InvalidDataException($"its {variable} was never written");

    private ILookup<int, int> Find(string variable) => members.GetValueOrDefault(variable) ?? throw new InvalidDataException(variable.Length == 0 ? "it has no scientific data sets" : $"it has no variable {variable}");
}
