using StreamRetrieval.Formats.Containers;
using StreamRetrieval.Formats.Ground;
using StreamRetrieval.Physics.Atmosphere;
using StreamRetrieval.Retrievals.ClearSky;

namespace StreamRetrieval.Formats.Profiles;

/// <summary>Soundings in netCDF: ARM's <c>sondewnpn</c>, and the profiles that TCWret reads and writes.</summary>
internal static class LevelFile
{
    public static bool Recognises(ArrayFile file) => (file.Has("pres") && file.Has("tdry")) || (file.Has("P") && file.Has("T"));

    /// <param name="time">Null to take the file's own.</param>
    public static Sounding Read(ArrayFile file, DateTime? time = null)
    {
        var isArm = file.Has("pres");
        var (pressure, kelvin) = (Column(file, isArm ? "pres" : "P"), Column(file, isArm ? "tdry" : "T"));
        kelvin = isArm && file.Text("tdry", "units") != "K" ? Array.ConvertAll(kelvin, celsius => celsius + CloudLevels.FreezingK) : kelvin;
        var height = Array.Find(["alt", "z"], file.Has) is { } name ? Array.ConvertAll(Column(file, name), value => value * (float)file.MetresPerUnit(name)) : null;
        var water = Water(file, pressure, kelvin);

        // A sonde that falls after its balloon bursts passes the same levels again, far from the site.
        var top = isArm ? pressure.Index().Where(level => level.Item > 0).DefaultIfEmpty().MinBy(level => level.Item).Index : pressure.Length - 1;
        return Sounding.From(Enumerable.Range(0, top + 1).Select(k => new Level(pressure[k], kelvin[k], water[k], height?[k] ?? float.NaN)), time ?? file.RecordTimes()[0]);
    }

    private static float[] Water(ArrayFile file, float[] pressure, float[] kelvin)
    {
        const float VapourGasConstant = 461.5f;
        return file.Has("h2o") ? Array.ConvertAll(Column(file, "h2o"), Humidity.FromPpmv)
            : !file.Has("humidity") ? [.. Column(file, "rh").Select((percent, k) => percent is >= 0 and <= 110 ? Humidity.FromRelative(percent, kelvin[k], pressure[k]) : float.NaN)]
            : file.Text("humidity", "units") switch
            {
                "g/kg" => Column(file, "humidity"),
                "g/m3" => [.. Column(file, "humidity").Select((density, k) => Humidity.FromPpmv(10 * density * VapourGasConstant * kelvin[k] / pressure[k]))],
                "%" => [.. Column(file, "humidity").Select((percent, k) => Humidity.FromRelative(percent, kelvin[k], pressure[k]))],
                var other => throw new InvalidDataException($"its humidity is in '{other}', not g/kg, g/m3 or %"),
            };
    }

    private static float[] Column(ArrayFile file, string variable) => SpectrumFile.Floats(file.Values(variable));
}
