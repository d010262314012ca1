using System.Numerics;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace StreamRetrieval.Formats.Containers;

/// <summary>A netCDF-4 or HDF5 file. This is the only place that knows PureHDF, and its gaps are mended here.</summary>
internal sealed class Hdf5File(string path) : ArrayFile
{
    private readonly NativeFile file = H5File.OpenRead(path);

    public override string Path => path;

    public override bool Has(string variable) => file.LinkExists(variable);

    public override int[] Shape(string variable) => Array.ConvertAll(Dataset(variable).Space.Dimensions, length => checked((int)length));

    /// <summary>How many rows are compressed together, and so are best read together. Null if the variable is not chunked.</summary>
    public int? ChunkRows(string variable) => Dataset(variable).Layout is { Class: H5DataLayoutClass.Chunked } layout ? (int)layout.Chunks[0] : null;

    public override double[] Numbers(string variable)
    {
        var data = Dataset(variable);
        return (data.Type.Class, data.Type.Size) switch
        {
            (H5DataTypeClass.FloatingPoint, 8) => data.Read<double[]>(),
            (H5DataTypeClass.FloatingPoint, 4) => Widen(data.Read<float[]>()),
            (H5DataTypeClass.FixedPoint, 8) => Widen(data.Read<long[]>()),
            (H5DataTypeClass.FixedPoint, 4) => Widen(data.Read<int[]>()),
            (H5DataTypeClass.FixedPoint, 2) => data.Type.FixedPoint.IsSigned ? Widen(data.Read<short[]>()) : Widen(data.Read<ushort[]>()),
            (H5DataTypeClass.FixedPoint, 1) => data.Type.FixedPoint.IsSigned ? Widen(data.Read<sbyte[]>()) : Widen(data.Read<byte[]>()),
            _ => throw new InvalidDataException($"the variable {variable} does not hold numbers"),
        };
    }

    /// <summary>Reads whole rows of a two-dimensional variable, as they are stored.</summary>
    public TValue[] Rows<TValue>(string variable, int first, int count)
        where TValue : unmanaged
    {
        // PureHDF walks a selection row by row. With its default cache of 1 MB, it would inflate each chunk of a wide image once for every row.
        var data = (NativeDataset)Dataset(variable);
        var wholeRowOfChunks = new H5DatasetAccess { ChunkCache = new SimpleReadingChunkCache(chunkSlotCount: 4096, byteCount: 1 << 30) };
        return data.Read<TValue[]>(wholeRowOfChunks, new HyperslabSelection(2, [(ulong)first, 0], [(ulong)count, data.Space.Dimensions[1]]));
    }

    public override string? Text(string variable, string attribute)
        => Attribute(variable, attribute) is { Type.Class: H5DataTypeClass.String or H5DataTypeClass.VariableLength, Space.Type: not H5DataspaceType.Null } found
            ? found.Read<string[]>()[0]
            : null;

    public override double? Number(string variable, string attribute) => Attribute(variable, attribute) is not { } found ? null : (found.Type.Class, found.Type.Size) switch
    {
        (H5DataTypeClass.FloatingPoint, 8) => found.Read<double[]>()[0],
        (H5DataTypeClass.FloatingPoint, 4) => found.Read<float[]>()[0],
        (H5DataTypeClass.FixedPoint, 8) => found.Read<long[]>()[0],
        (H5DataTypeClass.FixedPoint, 4) => found.Read<int[]>()[0],
        (H5DataTypeClass.FixedPoint, 2) => found.Type.FixedPoint.IsSigned ? found.Read<short[]>()[0] : found.Read<ushort[]>()[0],
        (H5DataTypeClass.FixedPoint, 1) => found.Type.FixedPoint.IsSigned ? found.Read<sbyte[]>()[0] : found.Read<byte[]>()[0],
        _ => null,
    };

    public override void Dispose() => file.Dispose();

    private IH5Dataset Dataset(string variable) => Has(variable) ? file.Dataset(variable) : throw new InvalidDataException($"it has no variable {variable}");

    private IH5Attribute? Attribute(string variable, string attribute)
    {
        IH5Object owner = variable.Length == 0 ? file : Dataset(variable);
        return owner.AttributeExists(attribute) ? owner.Attribute(attribute) : null;
    }

    private static double[] Widen<TValue>(TValue[] values)
        where TValue : INumber<TValue> => Array.ConvertAll(values, double.CreateChecked);
}
