using Apache.Arrow;
using ScottPlot;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Retrievals;

namespace StreamRetrieval.Cli.Pictures;

/// <summary>A sounder's scene as a map of its views, each in the colour of its ice water path. It serves tables as well as swaths.</summary>
internal sealed class IceMap(string scene)
{
    /// <summary>A whole orbit has 210,000.</summary>
    private const int MostViews = 250_000, Shades = 24;
    private const int Unseen = -2, Land = -1, Sea = 0;

    private readonly List<(float North, float East, int Shade)> views = [];

    public string Scene => scene;

    public void Add(RecordBatch batch)
    {
        var (north, east, path) = (batch.RequiredFloats("latitude"), batch.RequiredFloats("longitude"), batch.RequiredFloats(Quantities.IceWaterPath.Name));
        var quality = ((UInt32Array)batch.Column(CommonColumns.Quality.Name)).Values;
        for (var row = 0; row < batch.Length && views.Count < MostViews; row++)
        {
            var flags = (Quality)quality[row];
            views.Add((north[row], east[row], path[row] > 0 ? 1 + (int)Math.Clamp((Math.Log10(path[row]) - 2) / 2 * Shades, 0, Shades - 1)
                : (flags & (Quality.NoData | Quality.SurfaceSeen)) != 0 ? Unseen : flags.HasFlag(Quality.Land) ? Land : Sea));
        }
    }

    public byte[] Draw()
    {
        using var plot = Charts.Frame($"{scene}: ice water path, g/m²", "longitude", "latitude");
        var (colours, middle) = (new ScottPlot.Colormaps.Viridis(), views[views.Count / 2].East);
        foreach (var shade in views.GroupBy(view => view.Shade).OrderBy(shade => shade.Key))
        {
            var (colour, label) = shade.Key switch
            {
                Unseen => (Colors.LightPink, "not retrieved"),
                Land => (Colors.Tan, "no detectable ice, land"),
                Sea => (Colors.LightBlue, "no detectable ice"),
                _ => (colours.GetColor((shade.Key - 0.5) / Shades), ""),
            };
            Coordinates[] places = [.. shade.Select(view => new Coordinates(middle + Math.IEEERemainder(view.East - middle, 360), view.North))];
            plot.Add.Markers(places, MarkerShape.FilledSquare, Math.Clamp(350 / MathF.Sqrt(views.Count), 2, 7), colour).LegendText = label;
        }

        plot.Add.ColorBar(new Scale(colours)).Axis.TickGenerator = new ScottPlot.TickGenerators.NumericManual([2, 2.477, 3, 3.477, 4], ["100", "300", "1000", "3000", "10000"]);
        plot.Axes.AutoScale();
        plot.ShowLegend(Edge.Bottom);
        return plot.GetImageBytes(1100, 800, ImageFormat.Png);
    }

    private sealed class Scale(IColormap colours) : IHasColorAxis
    {
        public IColormap Colormap { get; set; } = colours;

        public ScottPlot.Range GetRange() => new(2, 4);
    }
}
