using Apache.Arrow;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Formats.Products;
using StreamRetrieval.Retrievals;

namespace StreamRetrieval.Cli.Pictures;

/// <summary>One temperature bin of a scene, as it is plotted. The fraction is null where there is none.</summary>
internal sealed record BetaPoint(float Celsius, float Mean, float Sd, float? Fraction);

/// <summary>What a plot shows of a scene's beta against temperature.</summary>
/// <param name="Threshold">Null if the scene has no all-ice baseline.</param>
internal sealed record BetaCurve(string Key, string Scene, float? Threshold, BetaPoint[] Points)
{
    public static BetaCurve From(string key, RecordBatch batch)
    {
        var (kelvin, mean, sd, fraction) = (Of(SceneBatch.Kelvin), Of(SceneBatch.BetaMean), Of(SceneBatch.BetaSd), Of(SceneBatch.Fraction));
        return new(key, MapTile.SceneOf(batch), Known(Of(SceneBatch.Threshold)[0]), [.. Enumerable.Range(0, batch.Length)
            .Where(bin => float.IsFinite(sd[bin])).Select(bin => new BetaPoint(kelvin[bin] - 273.15f, mean[bin], sd[bin], Known(fraction[bin])))]);

        float[] Of(Quantity quantity) => batch.RequiredFloats(quantity.Name);
        static float? Known(float value) => float.IsFinite(value) ? value : null;
    }
}
