namespace StreamRetrieval.Retrievals.Validation;

/// <summary>How a paper's value binds ours.</summary>
internal enum Claim
{
    About,
    AtMost,
    AtLeast,
}

/// <summary>A figure that a paper states, beside the one that the product's own code gives.</summary>
internal sealed record Figure(string Source, string What, double Paper, double Ours, double Tolerance = 0, Claim Claim = Claim.About)
{
    /// <summary>Why the figure is known not to come back; null if it must.</summary>
    public string? Excuse { get; init; }

    public bool Holds => Claim switch { Claim.AtMost => Ours <= Paper + Tolerance, Claim.AtLeast => Ours >= Paper - Tolerance, _ => Math.Abs(Ours - Paper) <= Tolerance };

    public bool Departs => !Holds && Excuse is null;
}

/// <summary>One of a paper's plots, computed afresh.</summary>
/// <param name="Name">Of its file.</param>
internal sealed record Chart(string Name, string Title, string Across, string Up, IEnumerable<Curve> Curves)
{
    public ErrorMap? Map { get; init; }
}

/// <param name="Percent">By <paramref name="Y"/>, then by <paramref name="X"/>.</param>
internal sealed record ErrorMap(double[] X, double[] Y, double[,] Percent);

internal sealed record Curve(string Label, double[] X, double[] Y)
{
    /// <summary>A function on even steps.</summary>
    public static Curve Of(string label, double from, double to, Func<double, double> y)
    {
        double[] x = [.. Enumerable.Range(0, 41).Select(step => double.Lerp(from, to, step / 40.0))];
        return new(label, x, Array.ConvertAll(x, at => y(at)));
    }
}

/// <summary>What one paper says that can be computed again.</summary>
internal sealed record Paper(Func<IEnumerable<Figure>> Figures, Func<IEnumerable<Chart>> Charts)
{
    public static IReadOnlyList<Paper> All { get; } =
    [
        new(Mitchell2006Paper.Figures, Mitchell2006Paper.Charts), new(Mitchell2011Paper.Figures, Mitchell2011Paper.Charts),
        new(Baran1995Paper.Figures, Baran1995Paper.Charts), new(Liou1994Paper.Figures, Liou1994Paper.Charts), new(Liu2000Paper.Figures, Liu2000Paper.Charts),
    ];
}
