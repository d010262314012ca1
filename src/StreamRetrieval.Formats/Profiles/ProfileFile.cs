using StreamRetrieval.Formats.Containers;
using StreamRetrieval.Formats.Forecasts;
using StreamRetrieval.Formats.Inputs;
using StreamRetrieval.Formats.Tables;
using StreamRetrieval.Retrievals;

namespace StreamRetrieval.Formats.Profiles;

/// <summary>What one file says of the atmosphere: soundings, or the fields of a forecast.</summary>
internal sealed record ProfileFile(List<Sounding> Soundings, List<ForecastField> Fields)
{
    private const string Expected = "it is not a forecast on a regular grid, a sounding from ARM, Wyoming, SPC or IGRA 2, or a table with a pressure_hpa column";

    public static ProfileFile Read(string path, IInputReport report) => FileKinds.Of(path) switch
    {
        FileKind.Grib => new([], Forecast.RequireWhole(GribFile.Describe(path))),
        FileKind.Hdf5 or FileKind.ClassicNetCdf => OfArrays(path),

        // Such an index lies beside each file that NOAA serves.
        _ when path.EndsWith(".idx", StringComparison.Ordinal) => new([], []),

        // In an archive, one failed ascent does not spoil the others.
        _ => new(
            TextSoundings.Read(path)?.Select(ascent => report.Try($"{path}{(ascent.Time is { } time ? $" ({time.Iso()})" : "")}", () => Sounding.From(ascent.Levels, ascent.Time))).OfType<Sounding>().ToList()
                ?? ProfileTable.Read(TextTable.Find(path, ProfileTable.IsHeader) ?? throw new InvalidDataException(Expected)),
            []),
    };

    private static ProfileFile OfArrays(string path)
    {
        using var file = ArrayFile.Open(path);
        return LevelFile.Recognises(file) ? new([LevelFile.Read(file)], [])
            : GriddedNetCdf.Recognises(file) ? new([], Forecast.RequireWhole(GriddedNetCdf.Describe(file)))
            : throw new InvalidDataException(Expected);
    }
}
