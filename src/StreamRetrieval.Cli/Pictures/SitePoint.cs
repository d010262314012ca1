using Apache.Arrow;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Ground;

namespace StreamRetrieval.Cli.Pictures;

/// <summary>What a time series shows of one spectrum. Null means not retrieved.</summary>
internal sealed record SitePoint(string Site, long Time, Phase Phase, float? Base, float? BaseSd, float? Liquid, float? LiquidSd, float? Ice, float? IceSd, float? Supercooled)
{
    public static SitePoint From(string site, RecordBatch batch)
    {
        return new(
            site, batch.UnixMilliseconds(CommonColumns.Time.Name)[0], (Phase)MapTile.Phases(batch)[0], Of(GroundProduct.CloudBase), Of(GroundProduct.CloudBase.Sd),
            Of(Quantities.LiquidWaterPath), Of(Quantities.LiquidWaterPath.Sd), Of(Quantities.IceWaterPath), Of(Quantities.IceWaterPath.Sd), Of(Quantities.SupercooledProbability));

        float? Of(Quantity quantity) => batch.RequiredFloats(quantity.Name)[0] is var value && float.IsFinite(value) ? value : null;
    }
}

/// <summary>Okabe and Ito's colours, which people with any kind of colour blindness can tell apart, in the order of <see cref="Phase"/>.</summary>
internal static class PhaseColours
{
    public static readonly string[] Hex = ["#777777", "#1b2836", "#009e73", "#e69f00", "#cc79a7", "#9ad4f5"];
}
