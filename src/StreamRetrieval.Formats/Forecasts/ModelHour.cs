using StreamRetrieval.Physics.Atmosphere;
using StreamRetrieval.Physics.Surface;

namespace StreamRetrieval.Formats.Forecasts;

/// <summary>A weather model at one time, read into memory.</summary>
internal sealed class ModelHour
{
    /// <summary>The air aloft is kept on no more points than a global grid of half a degree has.</summary>
    private const int MostPointsAloft = 300_000;

    private readonly (float Hpa, LatLonGrid Grid, float[] Kelvin, float[]? Humidity, bool IsRelative)[] levels;
    private readonly Dictionary<Weather, (LatLonGrid Grid, float[] Values)> ground;
    private readonly SurfaceKind[] skinKinds = [];

    /// <param name="fields">At most one of each quantity and level.</param>
    public ModelHour(IReadOnlyList<ForecastField> fields)
    {
        ground = fields.Where(field => field.Hpa == 0).ToDictionary(field => field.What, field => (field.Grid, field.Read()));
        levels = [.. from air in fields
                     where air is { What: Weather.Temperature, Hpa: >= 5 }
                     orderby air.Hpa descending
                     let water = fields.Where(field => (field.Hpa, field.Grid) == (air.Hpa, air.Grid) && field.What > Weather.Temperature).MinBy(field => field.What)
                     let thinned = Thinned(air)
                     select (air.Hpa, thinned.Grid, thinned.Values, water is null ? null : Thinned(water).Values, water?.What == Weather.RelativeHumidityPercent)];
        if (ground.TryGetValue(Weather.SkinTemperature, out var skin))
        {
            var nodes = Enumerable.Range(0, skin.Grid.Points).Select(skin.Grid.Place);
            LandMask.Classify([.. nodes.Select(node => node.North)], [.. nodes.Select(node => node.East)], skinKinds = new SurfaceKind[skin.Grid.Points]);
        }
    }

    /// <summary>From the ground up.</summary>
    public IEnumerable<(float Hpa, float Kelvin, float GPerKg)> Column(float north, float east) => levels.Select(level =>
    {
        var cell = level.Grid.Cell(north, east);
        var (kelvin, water) = (cell.Of(level.Kelvin), level.Humidity is null ? float.NaN : Math.Max(cell.Of(level.Humidity), 0));
        return (level.Hpa, kelvin, level.IsRelative ? Humidity.FromModelRelative(water, kelvin, level.Hpa) : 1000 * water / (1 - water));
    });

    /// <summary>NaN if the model does not give it there.</summary>
    public float At(Weather what, float north, float east) => ground.TryGetValue(what, out var field) && field.Grid.Covers(north, east) ? field.Grid.Cell(north, east).Of(field.Values) : float.NaN;

    /// <summary>From the nodes that have the same surface, so that hot land does not warm the sea beside it.</summary>
    public float SkinK(float north, float east, SurfaceKind kind)
    {
        if (!ground.TryGetValue(Weather.SkinTemperature, out var skin) || !skin.Grid.Covers(north, east))
        {
            return float.NaN;
        }

        var (cell, sum, weights) = (skin.Grid.Cell(north, east), 0f, 0f);
        for (var corner = 0; corner < 4; corner++)
        {
            var weight = skinKinds[cell.Node(corner)] == kind ? cell.Weight(corner) + 1e-4f : 0;
            (sum, weights) = (sum + weight * skin.Values[cell.Node(corner)], weights + weight);
        }

        return kind == SurfaceKind.Coast ? float.NaN : sum / weights;
    }

    private static (LatLonGrid Grid, float[] Values) Thinned(ForecastField field)
    {
        var (grid, values, every) = (field.Grid, field.Read(), (int)Math.Ceiling(Math.Sqrt((double)field.Grid.Points / MostPointsAloft)));
        var thin = new LatLonGrid(grid.FirstNorth, every * grid.NorthStep, (grid.Rows + every - 1) / every, grid.FirstEast, every * grid.EastStep, (grid.Columns + every - 1) / every);
        return (thin, every == 1 ? values : [.. Enumerable.Range(0, thin.Points).Select(node => values[every * (node / thin.Columns * grid.Columns + node % thin.Columns)])]);
    }
}
