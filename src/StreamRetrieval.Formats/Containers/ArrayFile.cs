using StreamRetrieval.Formats.Inputs;

namespace StreamRetrieval.Formats.Containers;

/// <summary>A file of named arrays with attributes, whatever its container, and netCDF's conventions on top of that.</summary>
internal abstract class ArrayFile : IDisposable
{
    /// <summary>An AERI's day has 12 million values, and a band of a MODIS pass 9 million.</summary>
    private const int MostValues = 60_000_000;

    public abstract string Path { get; }

    /// <summary>Opens a file of any container.</summary>
    public static ArrayFile Open(string path) => FileKinds.Of(path) switch
    {
        FileKind.ClassicNetCdf => new ClassicNetCdf(path),
        FileKind.Hdf4 => new Hdf4File(path),
        _ => new Hdf5File(path),
    };

    /// <summary>The variables at the top level.</summary>
    public abstract IEnumerable<string> Names { get; }

    public abstract bool Has(string variable);

    public abstract int[] Shape(string variable);

    /// <summary>A variable's values as they are stored, with no scaling.</summary>
    public abstract double[] Numbers(string variable);

    /// <summary>Some of them: a run along one dimension, at fixed places in the dimensions before it, and all of those after it.</summary>
    public abstract float[] Rows(string variable, int first, int count, params int[] outer);

    /// <summary>An attribute of a variable, or of the file if the variable's name is empty. Null if there is none.</summary>
    public abstract string? Text(string variable, string attribute);

    /// <summary>The numbers of such an attribute; none if it is absent, or text.</summary>
    public abstract double[] Attributes(string variable, string attribute);

    public double? Number(string variable, string attribute) => Attributes(variable, attribute) is [var first, ..] ? first : null;

    public string RequiredText(string variable, string attribute) => Text(variable, attribute) ?? throw new InvalidDataException($"it has no attribute {attribute}");

    public (int Lines, int Columns) ImageShape(string variable) => Shape(variable) is [var lines, var columns] ? (lines, columns) : throw new InvalidDataException($"its {variable} is not an image");

    /// <summary><see cref="Rows"/>, scaled, with NaN for those marked as fill or missing.</summary>
    public float[] ScaledRows(string variable, int first, int count, params int[] outer)
    {
        var (fill, missing, values) = ((float?)Number(variable, "_FillValue"), (float?)Number(variable, "missing_value"), Rows(variable, first, count, outer));
        var (scale, offset) = (Number(variable, "scale_factor") ?? 1, Number(variable, "add_offset") ?? 0);
        foreach (ref var value in values.AsSpan())
        {
            value = value == fill || value == missing ? float.NaN : (float)(value * scale + offset);
        }

        return values;
    }

    /// <summary>A variable's values, scaled, with NaN for those marked as fill or missing.</summary>
    public double[] Values(string variable)
    {
        var (fill, missing) = (Number(variable, "_FillValue"), Number(variable, "missing_value"));
        var (scale, offset) = (Number(variable, "scale_factor") ?? 1, Number(variable, "add_offset") ?? 0);
        return Array.ConvertAll(Numbers(variable), stored => stored == fill || stored == missing ? double.NaN : stored * scale + offset);
    }

    /// <exception cref="InvalidDataException">The variable is absent or holds no value.</exception>
    public double Scalar(string variable)
        => Values(variable) is [var value, ..] && double.IsFinite(value) ? value : throw new InvalidDataException($"its {variable} holds no value");

    /// <summary>From a height's units.</summary>
    public double MetresPerUnit(string variable) => (Text(variable, "units") ?? "m").Trim().ToLowerInvariant() switch
    {
        "km" => 1000,
        "ft" or "feet" => 0.3048,
        ['m'] or ['m', ' ' or 'e', ..] => 1,
        var other => throw new InvalidDataException($"its {variable} is in '{other}', not m, km or ft"),
    };

    public abstract void Dispose();

    /// <summary>The count of an array that is to be read at once. A compressed file's header could claim any.</summary>
    protected static int Allowed(int[] shape) => shape.Aggregate(1.0, (count, size) => count * size) is >= 0 and <= MostValues and var all
        ? (int)all : throw new InvalidDataException($"an array of {string.Join(" x ", shape)} is more than the {MostValues:N0} values that are read at once");

    /// <summary>The sizes of what <see cref="Rows"/> is asked for.</summary>
    protected int[] SlabShape(string variable, int first, int count, int[] outer)
    {
        var shape = Shape(variable);
        int[] sizes = shape.Length > outer.Length && first >= 0 && count <= shape[outer.Length] - first && outer.Zip(shape).All(at => at.First >= 0 && at.First < at.Second)
            ? [.. outer.Select(_ => 1), count, .. shape[(outer.Length + 1)..]] : throw new InvalidDataException($"its {variable}, of {string.Join(" x ", shape)}, is not of the size of its other arrays");
        Allowed(sizes);
        return sizes;
    }
}
