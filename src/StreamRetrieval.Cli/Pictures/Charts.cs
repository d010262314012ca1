using ScottPlot;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Validation;

namespace StreamRetrieval.Cli.Pictures;

/// <summary>Draws curves, as PNG.</summary>
internal static class Charts
{
    public static byte[] Draw(Chart chart)
    {
        using var plot = Frame(chart.Title, chart.Across, chart.Up);
        foreach (var curve in chart.Curves)
        {
            var line = plot.Add.ScatterLine(curve.X, curve.Y);
            (line.LegendText, line.LineWidth) = (curve.Label, 2);
        }

        if (chart.Map is { } map)
        {
            Shade(plot, map);
        }

        plot.ShowLegend(Edge.Bottom);
        return Png(plot);
    }

    /// <summary>The hockey stick of Mitchell and d'Entremont (2011, Fig. 5), with each wet bin's liquid fraction beside it.</summary>
    public static byte[] Draw(BetaCurve curve)
    {
        using var plot = Frame(curve.Threshold is null ? $"{curve.Scene}: too little cold cloud for a baseline" : curve.Scene, "cloud temperature, °C", "effective beta, 12 over 11 µm, and its sd");
        double[] celsius = [.. curve.Points.Select(point => (double)point.Celsius)], means = [.. curve.Points.Select(point => (double)point.Mean)];
        var (ice, liquid) = (Color.FromHex(PhaseColours.Hex[(int)Phase.Clear]), Color.FromHex(PhaseColours.Hex[(int)Phase.Supercooled]));
        plot.Add.ErrorBar(celsius, means, [.. curve.Points.Select(point => (double)point.Sd)]).Color = ice.WithAlpha(0.4);
        plot.Add.Scatter(celsius, means, ice);
        if (curve.Threshold is { } threshold)
        {
            plot.Add.HorizontalLine(threshold, 1, liquid, LinePattern.Dashed).LegendText = "all ice below this; percentages are liquid, by mass";
        }

        foreach (var point in curve.Points.Where(point => point.Fraction > 0))
        {
            plot.Add.Marker(point.Celsius, point.Mean, MarkerShape.FilledCircle, 10, liquid);
            plot.Add.Text($"  {point.Fraction:0.0%}", point.Celsius, point.Mean);
        }

        plot.Axes.AutoScale();
        plot.Axes.SetLimitsX(-72, -18);
        plot.ShowLegend(Alignment.UpperLeft);
        return Png(plot);
    }

    public static Plot Frame(string title, string across, string up)
    {
        var plot = new Plot();
        plot.Title(title);
        plot.XLabel(across);
        plot.YLabel(up);
        return plot;
    }

    // A cell for each point of the map, in the bands of the paper's contours.
    private static void Shade(Plot plot, ErrorMap map)
    {
        int[] contours = [5, 10, 25, 50, 75, 100, 200];
        var colours = new ScottPlot.Colormaps.Viridis();
        for (var cell = 0; cell < map.Percent.Length; cell++)
        {
            var (row, column) = Math.DivRem(cell, map.X.Length);
            var box = plot.Add.Rectangle(Border(map.X, column - 0.5), Border(map.X, column + 0.5), Border(map.Y, row - 0.5), Border(map.Y, row + 0.5));
            box.FillColor = box.LineColor = Colour(contours.Count(contour => contour <= map.Percent[row, column]));
        }

        plot.Legend.ManualItems.AddRange(contours.Select(contour => $"under {contour}").Append("more").Select((label, band) => new LegendItem { LabelText = label, FillColor = Colour(band) }));

        Color Colour(int band) => colours.GetColor((double)band / contours.Length);
        static double Border(double[] centres, double index) => Physics.Interpolation.At(centres, index);
    }

    private static byte[] Png(Plot plot) => plot.GetImageBytes(800, 560, ImageFormat.Png);
}
