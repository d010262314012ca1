using StreamRetrieval.Formats.Inputs;
using StreamRetrieval.Retrievals;

namespace StreamRetrieval.Formats.Forecasts;

/// <summary>All the gridded fields that the user gave, by time. Those of one time may come from several files, as ERA5's do.</summary>
internal sealed class Forecast
{
    /// <summary>Times this far apart are interpolated between. With no such pair, the nearest serves within half of this.</summary>
    public static readonly TimeSpan WidestGap = TimeSpan.FromHours(12);

    /// <summary>Moments are rounded to this, so that the blocks of a scene share their profiles.</summary>
    private static readonly TimeSpan Step = TimeSpan.FromMinutes(15), LandSkinLasts = TimeSpan.FromMinutes(90);

    private readonly Hour[] hours;
    private readonly Shelf<Hour, ModelHour?> loaded;
    private readonly Shelf<(Hour Before, Hour After, DateTime Time), ForecastMoment?> moments;

    /// <param name="report">Hears of a file whose values turn out to be damaged.</param>
    public Forecast(IEnumerable<ForecastField> fields, IInputReport report)
    {
        hours = [.. from time in fields.Reverse().OrderByDescending(field => field.Run).GroupBy(field => field.Time)
                    from grid in time.Where(field => field.What == Weather.Temperature).Select(field => field.Grid).Distinct()
                    orderby time.Key, grid.EastStep
                    select new Hour(time.Key, grid, [.. time.Where(field => field.Grid == grid || field.Hpa == 0).OrderBy(field => field.Grid != grid).DistinctBy(field => (field.What, field.Hpa))])];
        loaded = new(4, hour => report.Try(hour.Fields[0].Path, () => new ModelHour(hour.Fields)));
        moments = new(8, key => loaded[key.Before] is { } before && loaded[key.After] is { } after
            ? new(key.Before.Grid, before, after, key.Before == key.After ? 0 : (float)Math.Clamp((key.Time - key.Before.Time) / (key.After.Time - key.Before.Time), 0, 1),
                (key.Time - key.Before.Time).Duration() <= LandSkinLasts || (key.After.Time - key.Time).Duration() <= LandSkinLasts)
            : null);
    }

    /// <summary>Refuses a file whose levels are not a whole column. One with only the ground's fields adds to others.</summary>
    public static List<ForecastField> RequireWhole(List<ForecastField> fields) => fields.Where(field => field.What == Weather.Temperature).Select(field => field.Hpa).ToList() switch
    {
        _ when fields.Count == 0 => throw new InvalidDataException("it has no temperature, humidity or surface field of a single moment"),
        [_, ..] levels when levels.Max() < 850 || levels.Min() > 300 => throw new InvalidDataException($"its levels span {levels.Min()} to {levels.Max()} hPa, which is not a whole column; 300 to 850 hPa is the least"),
        _ => fields,
    };

    /// <summary>Null if no grid has that place near that time.</summary>
    public ForecastMoment? At(DateTime time, float north, float east)
    {
        List<Hour> near = [.. hours.Where(hour => (hour.Time - time).Duration() <= WidestGap && hour.Grid.Covers(north, east))];
        if (near.MinBy(hour => (hour.Time - time).Duration()) is not { } nearest)
        {
            return null;
        }

        var rounded = new DateTime((time + Step / 2).Ticks / Step.Ticks * Step.Ticks, DateTimeKind.Utc);
        var (before, after) = (near.FindLast(hour => hour.Time <= time && hour.Grid == nearest.Grid), near.Find(hour => hour.Time >= time && hour.Grid == nearest.Grid));
        return after?.Time - before?.Time <= WidestGap ? moments[(before!, after!, rounded)] : (nearest.Time - time).Duration() <= WidestGap / 2 ? moments[(nearest, nearest, rounded)] : null;
    }

    private sealed record Hour(DateTime Time, LatLonGrid Grid, List<ForecastField> Fields);
}
