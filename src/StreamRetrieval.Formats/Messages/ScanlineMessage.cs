using Apache.Arrow;
using StreamRetrieval.Physics.Geometry;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Physics.Surface;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Imager;
using StreamRetrieval.Retrievals.Microwave;

namespace StreamRetrieval.Formats.Messages;

/// <summary>A <see cref="ScanBlock"/> as a message of the scanline topic.</summary>
internal static class ScanlineMessage
{
    /// <summary>The schema's metadata, for its page.</summary>
    public static readonly (string Name, string Meaning)[] Metadata =
    [
        ("sensor", "Such as `abi-g16` or `viirs-npp`."),
        ("key", "The place being watched. Use the same text as the Kafka key."),
        ("scene", "One scan of that place. A new name ends the key's last scene."),
        ("first_line", "Of the block in its scene, from 0."),
        ("first_column", "Of the block in its scene, from 0."),
        ("lines", "The batch has `lines` × `columns` rows, line by line."),
        ("columns", $"`first_column` + `columns` is at most {MostColumns}."),
        ("image", "Optional. `false` if rows are not neighbours, as in a table."),
        ("end", "Optional. `true` on a scene's last block, which may have no rows."),
        ("profiles", "Optional. A JSON list of objects with the arrays `pressure_hpa`, `temperature_k`, `h2o_g_per_kg` and, if known, `o3_ppmv` and `height_m`, surface first."),
        ("forecast", "Optional. `true` if the pixels' profiles and skin temperatures come from a weather model's grid. They are then trusted less."),
        ("abandoned", "`true` on the end mark that `serve` writes for a producer that has fallen silent."),
    ];

    private const int MostColumns = 32_768, MostLines = 100_000_000, MostPixels = 100_000;

    private static readonly Quantity ViewZenith = new("view_zenith", "degrees", "Of the satellite, seen from the ground.");
    private static readonly Quantity SolarZenith = new("solar_zenith", "degrees", "Optional; worked out from time and place if the column is absent.");
    private static readonly Quantity RelativeAzimuth = new("relative_azimuth", "degrees", "Optional. 0 is forward scattering, and 180 has the sun behind the satellite.");
    private static readonly Quantity Suspect = new("suspect", "", "Optional. True where the instrument doubts a band.");
    private static readonly Quantity Surface = new("surface", "", "Optional. `sea`, `coast` or `land`; where null, the land mask decides.");
    private static readonly Quantity Skin = new("skin_temperature_k", "K", "Optional.");
    private static readonly Quantity Frozen = new("frozen", "", "Optional. True where snow or sea ice covers the ground, and false where none does.");
    private static readonly Quantity CloudTop = new("cloud_top_temperature_k", "K", "Optional, for a sounder: from an imager.");
    private static readonly Quantity LiquidPath = new("liquid_water_path_gm2", "g/m²", "Optional, for a sounder: from its lower frequencies, or another instrument.");
    private static readonly Quantity Profile = new("profile", "", "Optional. The pixel's entry of `profiles`, or -1. Without it the first entry serves the whole block.");

    public static RecordBatch ToBatch(ScanBlock block)
    {
        var (place, geometry) = (block.Place, block.Geometry);
        var batch = new BatchBuilder(place.Pixels).AddTimes(CommonColumns.Time, block.UnixMilliseconds)
            .Add(CommonColumns.Latitude with { Meaning = "Null for a pixel that sees space." }, geometry.Latitude).Add(CommonColumns.Longitude, geometry.Longitude)
            .Add(ViewZenith, geometry.ViewZenith).Add(SolarZenith, geometry.SolarZenith).Add(RelativeAzimuth, geometry.RelativeAzimuth);
        foreach (var (band, kelvin) in block.BrightnessK)
        {
            batch.Add(new("bt_" + band, "K", "Brightness temperature, a column for each band that came. One window band is enough, or for a sounder one above 140 GHz."), kelvin);
        }

        foreach (var (band, reflectance) in block.Reflectance)
        {
            batch.Add(new("reflectance_" + band, "1", "Optional. πI/(μ0 F0) near 0.64 or 0.86 µm."), reflectance);
        }

        batch = block.Suspect?.Contains(true) == true ? batch.Add(Suspect, block.Suspect) : batch;
        batch = block.Surface is null ? batch : batch.Add(Surface, block.Surface.Select(kind => kind is null ? null : Names.Of(kind.Value)));
        batch = block.SkinK is null ? batch : batch.Add(Skin, block.SkinK);
        batch = block.Frozen is null ? batch : batch.Add(Frozen, block.Frozen);
        batch = block.CloudTopK is null ? batch : batch.Add(CloudTop, block.CloudTopK);
        batch = block.LiquidPathGm2 is null ? batch : batch.Add(LiquidPath, block.LiquidPathGm2);
        batch = block.ProfileOfPixel is null ? batch : batch.Add(Profile, block.ProfileOfPixel);
        string[] values =
        [
            block.Sensor.Name, place.Key, place.Scene, $"{place.FirstLine}", $"{place.FirstColumn}", $"{place.Lines}", $"{place.Columns}",
            place.IsImage ? "true" : "false", place.EndsScene ? "true" : "false", ProfileJson.Write(block.Profiles), block.IsForecast ? "true" : "false", block.IsAbandoned ? "true" : "false",
        ];
        return batch.Build(Metadata.Select(entry => entry.Name).Zip(values));
    }

    /// <exception cref="InvalidDataException">The batch is not a block that can be retrieved.</exception>
    public static ScanBlock FromBatch(RecordBatch batch)
    {
        var (sensor, place) = (SensorCatalog.Get(batch.Metadata("sensor")), Place(batch));
        if (place.Pixels == 0)
        {
            return new(place, sensor, [], new(0)) { IsAbandoned = batch.Flag("abandoned", false) };
        }

        var (times, latitude, longitude) = (batch.UnixMilliseconds("time"), batch.RequiredFloats("latitude"), batch.RequiredFloats("longitude"));
        var solarZenith = batch.Floats(SolarZenith.Name)
            ?? [.. times.Select((time, row) => Sun.At(DateTime.UnixEpoch.AddMilliseconds(time)).ZenithDegrees(latitude[row], longitude[row]))];
        var azimuth = batch.Floats(RelativeAzimuth.Name) ?? [.. Enumerable.Repeat(float.NaN, place.Pixels)];
        var profiles = ProfileJson.Read(batch.Schema.Metadata.GetValueOrDefault("profiles", "[]"));
        return new(place, sensor, times, new(latitude, longitude, batch.RequiredFloats(ViewZenith.Name), solarZenith, azimuth))
        {
            BrightnessK = Plausible(Bands(batch, "bt_", sensor.Bands), sensor, latitude),
            Reflectance = Bands(batch, "reflectance_", sensor.Reflective.Select(channel => channel.Band)),
            Suspect = batch.Booleans(Suspect.Name),
            Surface = batch.Texts(Surface.Name)?.Select(SurfaceNamed).ToArray(),
            SkinK = batch.Floats(Skin.Name),
            Frozen = batch.Booleans(Frozen.Name),
            CloudTopK = batch.Floats(CloudTop.Name),
            LiquidPathGm2 = batch.Floats(LiquidPath.Name),
            Profiles = profiles,
            IsForecast = batch.Flag("forecast", false),
            ProfileOfPixel = batch.Floats(Profile.Name)?.Select(entry
                => entry >= profiles.Count ? throw new InvalidDataException($"a pixel names profile {entry}, but there are {profiles.Count}") : entry >= 0 ? (int)entry : -1).ToArray(),
        };
    }

    private static BlockPlace Place(RecordBatch batch)
    {
        var (line, column) = (batch.Integer("first_line", MostLines), batch.Integer("first_column", MostColumns));
        var (lines, columns) = (batch.Integer("lines", MostPixels), batch.Integer("columns", MostColumns - column));
        return (long)lines * columns != batch.Length ? throw new InvalidDataException($"{lines} lines of {columns} columns do not make the batch's {batch.Length} rows")
            : batch.Length > MostPixels ? throw new InvalidDataException($"a block may have at most {MostPixels} pixels")
            : new(batch.Name("key"), batch.Name("scene"), line, column, lines, columns, batch.Flag("image", true), batch.Flag("end", false));
    }

    // An impossible value costs its pixel. When none is possible, the producer has a name or a unit wrong, and should hear of it.
    private static Dictionary<string, float[]> Plausible(Dictionary<string, float[]> bands, Sensor sensor, float[] latitude) =>
        bands.Count == 0 ? throw new InvalidDataException($"it has no band of {sensor.Name}, such as the column bt_{sensor.KeyBands.First()}")
        : AreAllImpossible(bands.Values, SounderView.ColdestK, PatchSorter.HottestK) ? throw new InvalidDataException("no brightness temperature is possible; they must be in kelvin")
        : AreAllImpossible([latitude], -90, 90) ? throw new InvalidDataException("no latitude is from -90 to 90")
        : bands;

    // The usual fill values say nothing either way.
    private static bool AreAllImpossible(IEnumerable<float[]> columns, float least, float most) =>
        !columns.Any(values => values.Any(value => value >= least && value <= most)) && columns.Any(values => values.Any(value => value is > -999 and < 9999 and not 0));

    private static Dictionary<string, float[]> Bands(RecordBatch batch, string prefix, IEnumerable<string> bands)
        => bands.Select(band => (band, Values: batch.Floats(prefix + band)!)).Where(band => band.Values is not null).ToDictionary();

    private static SurfaceKind? SurfaceNamed(string? name) => name switch
    {
        null => null,
        "sea" => SurfaceKind.Sea,
        "coast" => SurfaceKind.Coast,
        "land" => SurfaceKind.Land,
        _ => throw new InvalidDataException("a surface must be sea, coast or land"),
    };
}
