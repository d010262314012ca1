using StreamRetrieval.Physics.Microwave;
using StreamRetrieval.Physics.Simd;

namespace StreamRetrieval.Retrievals.Microwave;

/// <summary>What is not known exactly about a member of the ensemble. The first two are what is retrieved.</summary>
internal enum Doubt
{
    Path,
    Size,
    Density,
    Height,
    Liquid,
    LowMoisture,
    HighMoisture,
    Emissivity,
    Count,
}

/// <summary>The paper's table of water path against size, for every class, with how each doubt moves each entry. It is of one air, surface and angle.</summary>
/// <remarks>Arrays run over the members: for each of <see cref="Skies"/> a grid of ice clouds, and then skies with no ice. Rows are the channels, then cloud top and liquid.</remarks>
internal sealed class CloudEnsemble
{
    public const int Paths = 14, Sizes = 8, Grid = Paths * Sizes, WithIce = 6 * Grid, Members = WithIce + VectorWidth.MostLanes;

    /// <summary>The steps of the grid, in the logarithms. A member stands for its cell, with this share of a step as its spread.</summary>
    public const float PathStep = 0.47f, SizeStep = 0.385f, Spread = 0.6f;

    /// <summary>The prior of the size: round figures that span the paper's Table 2.</summary>
    public const float UsualSizeUm = 320, LogSizeSd = 0.65f;

    private const float UsualPathGm2 = 200, LogPathSd = 1.6f, IceChance = 0.35f;

    /// <summary>Real ice is softer than the paper's solid spheres. Those lie one error away.</summary>
    private const double DensityGCm3 = 0.75;

    /// <summary>Larger ice is graupel or snow, whose density falls as one over its size: to 0.4 g/cm³ at the grid's end.</summary>
    private const double GraupelFromUm = 700;

    /// <summary>Liquid acts unevenly, so a class that has it comes twice.</summary>
    public static readonly (SounderSky Sky, float LiquidSd, float Share)[] Skies =
    [
        (new(CloudClass.MidtopIce, 0), 15, 0.25f), (new(CloudClass.MidtopMixed, 100), 60, 0.17f), (new(CloudClass.MidtopMixed, 300), 130, 0.08f),
        (new(CloudClass.Cirrus, 0), 15, 0.25f), (new(CloudClass.CirrusOverLiquid, 100), 60, 0.17f), (new(CloudClass.CirrusOverLiquid, 300), 130, 0.08f),
    ];

    public static readonly float[] LogPath = Over(member => MathF.Log(25) + member % Grid / Sizes * PathStep), LogSize = Over(member => MathF.Log(90) + member % Sizes * SizeStep);

    private static readonly Shelf<(double Ghz, double Density), IceOptics[]> Optics = new(1000, key =>
        [.. LogSize.Take(Sizes).Select(MathF.Exp).Select(um => CepexIce.Optics(um, key.Ghz, key.Density * Math.Min(1, GraupelFromUm / um)))]);
    private static readonly float[] PathGm2 = Array.ConvertAll(LogPath, MathF.Exp);

    /// <summary>The skies with no ice: drier and moister than was given, with and without liquid.</summary>
    private static readonly (float Moisture, int Like, float Share)[] IceFree =
        [.. from air in new[] { (-2f, 0.06f), (-1, 0.25f), (0, 0.42f), (1, 0.27f) } from cloud in new[] { (0, 0.7f), (1, 0.22f), (2, 0.08f) } select (air.Item1, cloud.Item1, air.Item2 * cloud.Item2)];

    private readonly SounderAir air;
    private readonly bool isSea;
    private readonly IceLayerTable angle;

    public CloudEnsemble(SounderAir air, bool isSea, int angle)
    {
        (this.air, this.isSea, this.angle) = (air, isSea, IceLayerTable.At(angle));
        var rows = Enumerable.Range(0, air.Channels.Count + 2);
        (Mean, OwnSd) = ([.. rows.Select(_ => new float[Members])], [.. rows.Select(_ => Over(_ => 1))]);
        Shift = [.. rows.Select(_ => Enumerable.Range(0, (int)Doubt.Count).Select(_ => new float[Members]).ToArray())];
        foreach (var (index, (sky, liquidSd, _)) in Skies.Index())
        {
            Fill(index * Grid, Grid, sky, liquidSd);
        }

        foreach (var (index, (moisture, like, _)) in IceFree.Index())
        {
            var (sky, liquidSd, _) = Skies[like];
            Fill(WithIce + index, 1, new(CloudClass.Clear, sky.LiquidGm2) { LowMoisture = moisture * LowMoistureSd, HighMoisture = moisture * HighMoistureSd }, liquidSd);
        }
    }

    /// <summary>The logarithm of each member's chance, before a view is seen.</summary>
    public static float[] LogPrior { get; } = Over(member => MathF.Log(
        member < WithIce ? IceChance * Skies[member / Grid].Share * Density(member) / Enumerable.Range(0, Grid).Sum(Density)
        : member - WithIce < IceFree.Length ? (1 - IceChance) * IceFree[member - WithIce].Share : 1e-30f));

    /// <summary>By row. A channel's is the departure from the clear sky.</summary>
    public float[][] Mean { get; }

    /// <summary>By row and doubt: the change for one standard deviation.</summary>
    public float[][][] Shift { get; }

    /// <summary>By row: the error that it shares with no other.</summary>
    public float[][] OwnSd { get; }

    /// <summary>The air's temperature moves all channels alike.</summary>
    public float SharedSdK => air.Key.Errors.TemperatureK;

    private float LowMoistureSd => air.Key.Errors.LogMoisture;

    private float HighMoistureSd => 1.5f * air.Key.Errors.LogMoisture;

    private static float[] Over(Func<int, float> ofMember) => [.. Enumerable.Range(0, Members).Select(ofMember)];

    private static float Density(int member) =>
        MathF.Exp(-0.5f * (MathF.Pow((LogPath[member] - MathF.Log(UsualPathGm2)) / LogPathSd, 2) + MathF.Pow((LogSize[member] - MathF.Log(UsualSizeUm)) / LogSizeSd, 2)));

    private void Fill(int first, int count, SounderSky sky, float liquidSd)
    {
        // A lift of two layers is 1.4 km in the tropics.
        const int Lift = 2;
        (Doubt Doubt, SounderSky Sky)[] others =
        [
            (Doubt.Height, sky with { Lift = Lift }), (Doubt.Liquid, sky with { LiquidGm2 = sky.LiquidGm2 + liquidSd }), (Doubt.Emissivity, sky with { ExtraEmissivity = isSea ? 0.02f : 0.12f }),
            (Doubt.LowMoisture, sky with { LowMoisture = sky.LowMoisture - LowMoistureSd }), (Doubt.HighMoisture, sky with { HighMoisture = sky.HighMoisture + HighMoistureSd }),
        ];
        foreach (var (row, channel) in air.Channels.Index())
        {
            var (mean, shift, settings) = (Mean[row], Shift[row], air.Settings(channel, sky, isSea, angle));
            Brightness(channel, settings, DensityGCm3, mean.AsSpan(first, count));
            Brightness(channel, settings, CepexIce.SolidGCm3, shift[(int)Doubt.Density].AsSpan(first, count));
            Array.ForEach(others, other => Brightness(channel, air.Settings(channel, other.Sky, isSea, angle), DensityGCm3, shift[(int)other.Doubt].AsSpan(first, count)));
            Difference(row, first, count, air.ClearK(row, isSea, MathF.Log(angle.Secant), float.NaN), settings.Average(setting => setting.Brightness(default, 0)));
        }

        // An imager sees a little way into the ice. A sky with none that microwaves can detect may have a top anywhere.
        var (top, liquid, level) = (air.Channels.Count, air.Channels.Count + 1, sky.Levels.Top - 2);
        Mean[top].AsSpan(first, count).Fill(count > 1 ? air.Kelvin(level) : 250);
        OwnSd[top].AsSpan(first, count).Fill(count > 1 ? 6 : 30);
        Shift[top][(int)Doubt.Height].AsSpan(first, count).Fill(count > 1 ? air.Kelvin(level + Lift) - air.Kelvin(level) : 0);
        Mean[liquid].AsSpan(first, count).Fill(sky.LiquidGm2);
        OwnSd[liquid].AsSpan(first, count).Fill(float.Hypot(30, 0.25f * sky.LiquidGm2));
        Shift[liquid][(int)Doubt.Liquid].AsSpan(first, count).Fill(liquidSd);
    }

    private static void Brightness(MicrowaveChannel channel, IceSetting[] settings, double density, Span<float> into)
    {
        foreach (var (setting, ghz) in settings.Zip(channel.Sidebands))
        {
            var (optics, share) = (Optics[(ghz, density)], 1f / settings.Length);
            for (var member = 0; member < into.Length; member++)
            {
                into[member] += share * setting.Brightness(in optics[member % Sizes], into.Length == 1 ? 0 : PathGm2[member]);
            }
        }
    }

    // Turns brightness temperatures into departures. The slopes along the grid come from its neighbours.
    private void Difference(int row, int first, int count, float clearK, float iceFreeK)
    {
        const float ModelK = 0.5f, ShapeError = 0.04f, OwnShare = 0.35f;
        var (mean, shift, noiseK) = (Mean[row], Shift[row], air.Channels[row].NoiseK);
        for (var member = first; member < first + count; member++)
        {
            for (var doubt = (int)Doubt.Density; doubt < (int)Doubt.Count; doubt++)
            {
                shift[doubt][member] -= mean[member];
            }

            if (count > 1)
            {
                (shift[(int)Doubt.Path][member], shift[(int)Doubt.Size][member]) = (Slope(member, member % Grid / Sizes, Paths, Sizes), Slope(member, member % Sizes, Sizes, 1));
            }

            // No channel shares all of the error of its own layer's vapour, of the surface, or of the crystals' shape.
            var (byShape, byAir, byGround) = (ShapeError * (iceFreeK - mean[member]), OwnShare * shift[(int)Doubt.HighMoisture][member], OwnShare * shift[(int)Doubt.Emissivity][member]);
            OwnSd[row][member] = MathF.Sqrt(noiseK * noiseK + ModelK * ModelK + byShape * byShape + byAir * byAir + byGround * byGround + OwnShare * OwnShare * SharedSdK * SharedSdK);
        }

        foreach (ref var kelvin in mean.AsSpan(first, count))
        {
            kelvin -= clearK;
        }

        float Slope(int member, int at, int nodes, int stride) =>
            Spread * (mean[at < nodes - 1 ? member + stride : member] - mean[at > 0 ? member - stride : member]) / (at > 0 && at < nodes - 1 ? 2 : 1);
    }
}
