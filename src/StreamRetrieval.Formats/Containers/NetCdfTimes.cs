using System.Globalization;
using System.Text.RegularExpressions;

namespace StreamRetrieval.Formats.Containers;

/// <summary>Times in netCDF files, by ARM's convention or by CF's.</summary>
internal static partial class NetCdfTimes
{
    /// <summary>The time of each record: <c>base_time</c> + <c>time_offset</c> where the file has them, else <c>time</c>.</summary>
    public static DateTime[] RecordTimes(this ArrayFile file)
    {
        if (!file.Has("base_time") || !file.Has("time_offset"))
        {
            return file.Times("time");
        }

        // An ASSIST gives its base time in milliseconds.
        var start = file.Scalar("base_time") is > 1e11 and var milliseconds ? milliseconds / 1000 : file.Scalar("base_time");
        return Array.ConvertAll(file.Values("time_offset"), offset => After(DateTime.UnixEpoch, start + offset));
    }

    /// <summary>A variable with units such as <c>seconds since 2019-05-01 00:03:42 0:00</c>, in the proleptic Gregorian calendar.</summary>
    public static DateTime[] Times(this ArrayFile file, string variable, string? units = null)
    {
        units ??= file.Text(variable, "units") ?? "";
        if (Units().Match(units) is not { Success: true } match)
        {
            throw new InvalidDataException($"the units of {variable}, '{units}', do not say since when");
        }

        var unitSeconds = char.ToLowerInvariant(match.Groups["unit"].Value[0]) switch { 'd' => 86_400, 'h' => 3600, 'm' => 60, _ => 1 };
        var zone = (Part("zh") * 3600 + Part("zm") * 60) * (match.Groups["sign"].Value == "-" ? -1 : 1);
        var epoch = DateTime.TryParseExact($"{Part("y"):0000}-{Part("mo")}-{Part("d")}", "yyyy-M-d", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day)
            ? day : throw new InvalidDataException($"the units of {variable}, '{units}', have no such day");
        return Array.ConvertAll(file.Values(variable), value => After(epoch, value * unitSeconds + Part("h") * 3600 + Part("mi") * 60 + Part("s") - zone));

        double Part(string name) => match.Groups[name].Success ? double.Parse(match.Groups[name].ValueSpan, CultureInfo.InvariantCulture) : 0;
    }

    private static DateTime After(DateTime epoch, double seconds) => (epoch - DateTime.UnixEpoch).TotalSeconds + seconds is >= 0 and < 7e9 and var unix
        ? DateTime.UnixEpoch.AddMilliseconds(Math.Round(unix * 1000))
        : throw new InvalidDataException("a time is missing, or outside the years 1970 to 2190");

    [GeneratedRegex(
        @"^\s*(?<unit>second|sec|minute|min|hour|day)s?\s+since\s+(?<y>[0-9]{1,4})-(?<mo>[0-9][0-9]?)-(?<d>[0-9][0-9]?)([ T]+(?<h>[0-9][0-9]?):(?<mi>[0-9][0-9]?)(:(?<s>[0-9]+(\.[0-9]+)?))?\s*((?<sign>[-+]?)(?<zh>[0-9][0-9]?):(?<zm>[0-9][0-9]))?)?",
        RegexOptions.IgnoreCase)]
    private static partial Regex Units();
}
