using StreamRetrieval.Formats.Inputs;

namespace StreamRetrieval.Formats.Containers;

/// <summary>A file of named arrays with attributes, whatever its container, and netCDF's conventions on top of that.</summary>
internal abstract class ArrayFile : IDisposable
{
    public abstract string Path { get; }

    /// <summary>Opens a file of either container.</summary>
    public static ArrayFile Open(string path) => FileKinds.Of(path) == FileKind.ClassicNetCdf ? new ClassicNetCdf(path) : new Hdf5File(path);

    public abstract bool Has(string variable);

    public abstract int[] Shape(string variable);

    /// <summary>A variable's values as they are stored, with no scaling.</summary>
    public abstract double[] Numbers(string variable);

    /// <summary>An attribute of a variable, or of the file if the variable's name is empty. Null if there is none.</summary>
    public abstract string? Text(string variable, string attribute);

    public abstract double? Number(string variable, string attribute);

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
}
