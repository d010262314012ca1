using System.Globalization;
using StreamRetrieval.Formats.Containers;
using StreamRetrieval.Formats.Inputs;
using StreamRetrieval.Formats.Tables;

namespace StreamRetrieval.Formats.Ground;

/// <summary>The cloud bases that the user gave: one height for all times, or a ceilometer's readings. NaN means that it saw no cloud.</summary>
internal sealed class CloudBaseLog
{
    public const float HighestM = 20_000;

    /// <summary>Clouds change within minutes, so an older reading is not used.</summary>
    public static readonly TimeSpan OldestUsed = TimeSpan.FromMinutes(10);

    public static readonly CloudBaseLog None = new([]);

    /// <summary>Readings that differ by more than this are of two clouds.</summary>
    private const float SameCloudM = 300;

    private readonly DateTime[] times;
    private readonly float[] basesM;
    private readonly float? always;

    public CloudBaseLog(List<(DateTime Time, float BaseM)> readings, float? always = null)
    {
        readings = [.. readings.OrderBy(reading => reading.Time)];
        (times, basesM, this.always) = ([.. readings.Select(reading => reading.Time)], [.. readings.Select(reading => reading.BaseM)], always);
    }

    /// <summary>A number of metres, a file, or a folder of files. Those that cannot be used are reported.</summary>
    public static CloudBaseLog Read(string given, IInputReport report) => report.Try(given, () => !Path.Exists(given) && float.TryParse(given, CultureInfo.InvariantCulture, out var metres)
        ? new CloudBaseLog([], metres is >= 0 and <= HighestM ? metres : throw new InvalidDataException($"a cloud base must be from 0 to {HighestM} m above the ground"))
        : new CloudBaseLog([.. FileKinds.Expand(given).SelectMany(file => report.Try(file, () => ReadFile(file)) ?? [])])) ?? None;

    /// <summary>The nearest reading; and after it the one on the time's other side, if that is of another sky. Empty if none is near enough.</summary>
    public IReadOnlyList<float> At(DateTime time)
    {
        if (always is { } fixedM)
        {
            return [fixedM];
        }

        var after = Array.BinarySearch(times, time) is var found && found < 0 ? ~found : found;
        float[] near = [.. new[] { after - 1, after }.Where(i => i >= 0 && i < times.Length && (times[i] - time).Duration() <= OldestUsed)
            .OrderBy(i => (times[i] - time).Duration()).Select(i => basesM[i])];
        return near is [var nearest, var other] && (found >= 0 || nearest.Equals(other) || Math.Abs(nearest - other) <= SameCloudM) ? [nearest] : near;
    }

    public static List<(DateTime Time, float BaseM)> ReadFile(string path)
    {
        const string Expected = "it is neither an ARM ceilometer file with first_cbh, nor a table with time and cloud_base_m";
        if (FileKinds.Of(path) is FileKind.Hdf5 or FileKind.ClassicNetCdf)
        {
            using var file = ArrayFile.Open(path);
            return ReadCeilometer(file, Array.Find(["first_cbh", "first_cbh_float_m"], file.Has) ?? throw new InvalidDataException(Expected));
        }

        var table = TextTable.Find(path, columns => columns.Contains("cloud_base_m")) ?? throw new InvalidDataException(Expected);
        return [.. table.Times("time").Zip(table.Numbers("cloud_base_m", 0, HighestM))];
    }

    // A status of 1 to 3 is a base, and 0 a clear sky. The others are fog, precipitation or a fault, and say nothing of a cloud.
    private static List<(DateTime, float)> ReadCeilometer(ArrayFile file, string variable)
    {
        var (heights, scale, status) = (SpectrumFile.Floats(file.Values(variable)), (float)file.MetresPerUnit(variable), file.Has("detection_status") ? file.Numbers("detection_status") : null);
        return [.. file.RecordTimes().Index().Where(record => status is null || status[record.Index] is >= 0 and <= 3)
            .Select(record => (record.Item, status?[record.Index] != 0 && heights[record.Index] * scale is >= 0 and <= HighestM and var metres ? metres : float.NaN))];
    }
}
