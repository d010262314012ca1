using System.Globalization;
using Apache.Arrow;
using StreamRetrieval.Formats.Ground;
using StreamRetrieval.Formats.Tables;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Ground;

namespace StreamRetrieval.Formats.Messages;

/// <summary>A <see cref="Spectrum"/> as a message of the spectrum topic: a row for each point.</summary>
internal static class SpectrumMessage
{
    /// <summary>The schema's metadata, for its page.</summary>
    public static readonly (string Name, string Meaning)[] Metadata =
    [
        ("site", "The site's name. Use the same text as the Kafka key."),
        ("time", "ISO 8601, UTC."),
        ("latitude", "Optional, in degrees."),
        ("longitude", "Optional, in degrees."),
        ("altitude_m", "Optional, above sea level."),
        ("hatch_open", "Optional. `false` if the instrument does not see the sky."),
        ("cloud_base_m", "Optional. Metres above the ground, or `none` if a ceilometer saw no cloud. Where the sky changed between two readings, both, the nearer first: `1200,none`."),
        ("profiles", "Optional. A JSON list of one profile, as in a scanline message."),
    ];

    public static readonly Quantity Wavenumber = new("wavenumber_cm1", "cm⁻¹", "Rising, on any grid. A batch with no rows ends the site's hour.");

    private const string NoCloud = "none";

    private static readonly Quantity Radiance = new("radiance", "mW/(m² sr cm⁻¹)", "From the zenith. Only the microwindows and 675 to 680 cm⁻¹ are read.");

    public static RecordBatch ToBatch(Spectrum spectrum)
    {
        var site = spectrum.Site;
        string[] values =
        [
            site.Name, spectrum.Time.Iso(), Text(site.Latitude, ""), Text(site.Longitude, ""), Text(site.AltitudeM, ""), spectrum.SeesSky ? "true" : "false",
            string.Join(',', spectrum.CloudBasesM.Select(metres => Text(metres, NoCloud))), ProfileJson.Write(spectrum.Profile is null ? [] : [spectrum.Profile]),
        ];
        return new BatchBuilder(spectrum.Radiance.Length).Add(Wavenumber, spectrum.WavenumberCm1).Add(Radiance, spectrum.Radiance)
            .Build(Metadata.Select(entry => entry.Name).Zip(values).Where(entry => entry.Second.Length > 0));

        static string Text(float value, string otherwise) => float.IsNaN(value) ? otherwise : value.ToString(CultureInfo.InvariantCulture);
    }

    /// <exception cref="InvalidDataException">The batch is not a spectrum.</exception>
    public static Spectrum FromBatch(RecordBatch batch)
    {
        var grid = batch.RequiredFloats(Wavenumber.Name);
        for (var i = 0; i < grid.Length; i++)
        {
            if (!(grid[i] >= (i > 0 ? grid[i - 1] : 0)))
            {
                throw new InvalidDataException("the wavenumbers must rise");
            }
        }

        var time = TextTimes.Parse(batch.Metadata("time"), null) is { Year: >= 1970 } parsed ? parsed : throw new InvalidDataException("the metadata 'time' must be a time like 2023-04-01T12:00:00Z");
        var site = new Site(batch.Name("site"), Number("latitude", Optional("latitude"), -90, 90), Number("longitude", Optional("longitude"), -180, 180), Number("altitude_m", Optional("altitude_m"), -9000, 9000));
        return new(site, time, grid, batch.RequiredFloats(Radiance.Name))
        {
            SeesSky = batch.Flag("hatch_open", true),
            CloudBasesM = [.. Optional("cloud_base_m").Split(',', StringSplitOptions.RemoveEmptyEntries).Take(2).Select(text => Number("cloud_base_m", text, 0, CloudBaseLog.HighestM))],
            Profile = ProfileJson.Read(batch.Schema.Metadata.GetValueOrDefault("profiles", "[]")) is [var profile, ..] ? profile : null,
        };

        string Optional(string name) => batch.Schema.Metadata.GetValueOrDefault(name, "");
    }

    private static float Number(string name, string text, float least, float most) => text is "" or NoCloud ? float.NaN
        : float.TryParse(text, CultureInfo.InvariantCulture, out var value) && value >= least && value <= most ? value
        : throw new InvalidDataException(FormattableString.Invariant($"the metadata '{name}' must be a number from {least} to {most}"));
}
