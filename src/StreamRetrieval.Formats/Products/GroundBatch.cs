using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Ground;

namespace StreamRetrieval.Formats.Products;

/// <summary>A <see cref="GroundProduct"/> as a batch of one row, so that it is published at once.</summary>
internal static class GroundBatch
{
    public static readonly Quantity Site = new("site", "", "The site's name, which is also the message's key.");

    private static readonly Quantity[] Sds = Array.ConvertAll(GroundProduct.Retrieved, quantity => quantity.Sd);

    public static TableProduct From(GroundProduct product, params IEnumerable<CloudAnswer> methods)
    {
        var spectrum = product.Spectrum;
        var batch = new BatchBuilder(1).AddRepeated(CommonColumns.Scene, spectrum.Scene).AddTimes(CommonColumns.Time, new[] { spectrum.Time.UnixMilliseconds() })
            .Add(CommonColumns.Latitude with { Meaning = "Of the site; null if its file does not say." }, new[] { spectrum.Site.Latitude })
            .Add(CommonColumns.Longitude, new[] { spectrum.Site.Longitude })
            .Add(CommonColumns.Quality, new[] { product.Quality }).AddRepeated(Site, spectrum.Key).AddNames<Phase>(Quantities.Phase, new[] { product.Phase })
            .Add(Quantities.CloudProbability, new[] { product.CloudProbability }).Add(Quantities.SupercooledProbability, new[] { product.SupercooledProbability });
        foreach (var (index, (value, sd)) in product.Estimates.Index())
        {
            batch.Add(GroundProduct.Retrieved[index], new[] { value }).Add(Sds[index], new[] { sd });
        }

        return new(Topics.Ground, spectrum.Key, spectrum.Id, methods.Aggregate(batch, (sofar, answer) => sofar.Add(answer)).Build());
    }
}
