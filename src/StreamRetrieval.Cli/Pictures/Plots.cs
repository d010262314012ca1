using System.Runtime.InteropServices;
using ScottPlot;
using StreamRetrieval.Retrievals;

namespace StreamRetrieval.Cli.Pictures;

/// <summary>Draws the quicklooks, as PNG.</summary>
internal static class Plots
{
    private static readonly Color[] Phases = Array.ConvertAll(PhaseColours.Hex, Color.FromHex);

    /// <summary>Four maps of a scan, as the satellite saw it, with the coast drawn from the land mask.</summary>
    public static byte[] Maps(List<MapTile> tiles)
    {
        var pixels = tiles.SelectMany(tile => Enumerable.Range(0, tile.Count).Select(pixel => (Tile: tile, At: pixel, Line: (int)tile[Layer.Line, pixel], Column: (int)tile[Layer.Column, pixel])));
        var (lines, columns) = (pixels.Max(pixel => pixel.Line) + 1, pixels.Max(pixel => pixel.Column) + 1);
        var (land, coast) = (Image(Layer.Land, value => value), new List<Coordinates>());
        for (var i = columns + 1; i < land.Length; i++)
        {
            var (line, column) = Math.DivRem(i, columns);
            coast.AddRange(column > 0 && (land[line, column] + land[line, column - 1] == 1 || land[line, column] + land[line - 1, column] == 1) ? [new(column, lines - 1 - line)] : []);
        }

        var figure = Figure(4, new ScottPlot.MultiplotLayouts.Grid(2, 2));
        Map(0, $"{tiles[0].Scene}: phase", Image(Layer.Phase, value => value), new ScottPlot.Colormaps.Custom([.. Phases.SelectMany(colour => Enumerable.Repeat(colour, 100))]), new(-0.5, 5.5), [.. Enum.GetValues<Phase>().Select(phase => ((double)phase, Names.Of(phase)))]);
        Map(1, "cloud temperature, K", Image(Layer.Temperature, value => value), new ScottPlot.Colormaps.Viridis(), new(205, 295), [.. Enumerable.Range(0, 5).Select(i => (210.0 + 20 * i, $"{210 + 20 * i}"))]);
        Map(2, "optical depth", Image(Layer.Depth, Math.Log10), new ScottPlot.Colormaps.Viridis(), new(-1, 2), [(-1, "0.1"), (0, "1"), (1, "10"), (2, "100")]);
        Map(3, "water path, g/m²", Image(Layer.WaterPath, Math.Log10), new ScottPlot.Colormaps.Viridis(), new(0, 3), [(0, "1"), (1, "10"), (2, "100"), (3, "1000")]);
        return figure.Render(1400, 1200).GetImageBytes(ImageFormat.Png);

        double[,] Image(Layer layer, Func<double, double> scale)
        {
            var image = new double[lines, columns];
            MemoryMarshal.CreateSpan(ref image[0, 0], image.Length).Fill(double.NaN);
            foreach (var (tile, at, line, column) in pixels)
            {
                image[line, column] = scale(Math.Max(tile[layer, at], layer is Layer.Depth or Layer.WaterPath ? 0.01 : 0));
            }

            return image;
        }

        void Map(int index, string title, double[,] image, IColormap colours, ScottPlot.Range range, (double At, string Label)[] ticks)
        {
            var plot = figure.GetPlot(index);
            var map = plot.Add.Heatmap(image);
            (map.Colormap, map.ManualRange, map.NaNCellColor) = (colours, range, Phases[(int)Phase.Clear]);
            plot.Add.ColorBar(map).Axis.TickGenerator = new ScottPlot.TickGenerators.NumericManual([.. ticks.Select(tick => tick.At)], [.. ticks.Select(tick => tick.Label)]);
            plot.Add.Markers(coast.ToArray(), MarkerShape.FilledSquare, 1.3f, Colors.White);
            plot.Title(title);
            plot.Layout.Fixed(new PixelPadding(15, 150, 20, 45));
            plot.Axes.SetLimits(0, columns, 0, lines);
            plot.Axes.SquareUnits(Math.Max(lines, columns) < 5 * Math.Min(lines, columns));
            plot.Axes.Bottom.IsVisible = plot.Axes.Left.IsVisible = plot.Grid.IsVisible = false;
            plot.Axes.Frame(false);
        }
    }

    /// <summary>A site's cloud base, coloured by phase, and its water paths, each with a bar of one standard deviation.</summary>
    public static byte[] Series(List<SitePoint> points)
    {
        var figure = Figure(2, new ScottPlot.MultiplotLayouts.Rows());
        foreach (var phase in points.GroupBy(point => point.Phase).OrderBy(phase => phase.Key))
        {
            Dots(figure.GetPlot(0), Names.Of(phase.Key), phase.Key, phase.Select(point => (point.Time, (float?)(point.Base ?? 0), point.BaseSd)));
        }

        Dots(figure.GetPlot(1), "liquid", Phase.Liquid, points.Select(point => (point.Time, point.Liquid, point.LiquidSd)));
        Dots(figure.GetPlot(1), "ice", Phase.Ice, points.Select(point => (point.Time, point.Ice, point.IceSd)));
        foreach (var (plot, title) in figure.GetPlots().Zip([$"{points[0].Site}, {DateTime.UnixEpoch.AddMilliseconds(points[0].Time).Year}: cloud base, m above the ground", "water path, g/m² (times are UTC)"]))
        {
            plot.Title(title);
            plot.Axes.DateTimeTicksBottom().TickGenerator = new ScottPlot.TickGenerators.DateTimeAutomatic { LabelFormatter = time => FormattableString.Invariant($"{time:HH:mm}\n{time:d MMM}") };
            plot.Axes.AutoScale();
            plot.Axes.SetLimitsX(Day(points.Min(point => point.Time) - 30_000), Day(points.Max(point => point.Time) + 30_000));
            plot.Layout.Fixed(new PixelPadding(70, 30, 60, 45));
            plot.ShowLegend(Alignment.UpperRight, Orientation.Horizontal);
        }

        return figure.Render(1400, 800).GetImageBytes(ImageFormat.Png);
    }

    private static void Dots(Plot plot, string label, Phase phase, IEnumerable<(long Time, float? Value, float? Sd)> series)
    {
        if (series.Where(point => point.Value is not null).ToList() is [_, ..] known)
        {
            double[] days = [.. known.Select(point => Day(point.Time))], values = [.. known.Select(point => (double)point.Value!)];
            var bars = plot.Add.ErrorBar(days, values, [.. known.Select(point => (double)(point.Sd ?? 0))]);
            (bars.Color, bars.CapSize) = (Phases[(int)phase].WithAlpha(0.3), 0);
            plot.Add.Markers(days, values, MarkerShape.FilledCircle, 5, Phases[(int)phase]).LegendText = label;
        }
    }

    private static double Day(long unixMilliseconds) => DateTime.UnixEpoch.AddMilliseconds(unixMilliseconds).ToOADate();

    private static Multiplot Figure(int plots, IMultiplotLayout layout)
    {
        var figure = new Multiplot { Layout = layout };
        figure.AddPlots(plots);
        return figure;
    }
}
