using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Methods.Mitchell2011;
using StreamRetrieval.Retrievals.Scenes;

namespace StreamRetrieval.Formats.Products;

/// <summary>A <see cref="SceneProduct"/> as a batch with a row for each temperature bin.</summary>
internal static class SceneBatch
{
    public static readonly Quantity Kelvin = new("temperature_k", "K", "The centre of the bin, which is 4 K wide.");
    public static readonly Quantity Pixels = new("pixels", "", "Those in the bin that passed the screening.");
    public static readonly Quantity BetaMean = new("beta_mean", "1", "Their mean ratio of effective absorption optical depths, 12 over 11 µm.");
    public static readonly Quantity BetaSd = new("beta_sd", "1", "Its standard deviation among them.");
    public static readonly Quantity Baseline = new("beta_baseline", "1", "The mean of `beta_mean` over the all-ice bins, from -70 to -42 °C.");
    public static readonly Quantity Threshold = new("beta_threshold", "1", "The baseline and twice its spread. A bin at or under it is taken to be all ice.");
    public static readonly Quantity Fraction = new("liquid_fraction", "1", "The drops' share of the mass, for the mean beta.");

    private static readonly (Quantity Quantity, Func<FractionBin, double> Of)[] Columns =
    [
        (BetaMean, bin => bin.Beta.Mean), (BetaSd, bin => bin.Beta.Sd), (Baseline, bin => bin.Baseline), (Threshold, bin => bin.Threshold), (Fraction, bin => bin.Fraction),
        (Fraction.Sd with { Meaning = "Its error from sampling and from the baseline's spread. That from the drops' size is in the next two." }, bin => bin.Sd),
        (new("liquid_fraction_low", "1", "The least for mean drop diameters of 9 to 11 µm and ν of 5 to 15."), bin => bin.Low),
        (new("liquid_fraction_high", "1", "The most for those."), bin => bin.High),
        (new("liquid_fraction_plus_sd", "1", "For the mean beta and one standard deviation: about a sixth of the pixels have more."), bin => bin.PlusSd),
        (Quantities.Diameter with { Meaning = "Of drops and ice together. The ice has the size that anvil cirrus has at this temperature." }, bin => bin.DiameterUm),
        (new("small_to_large_number_ratio", "1", "The small crystals to each large one that would give this beta with no liquid. Null if none would."), bin => bin.NumberRatio),
    ];

    public static TableProduct From(SceneProduct product)
    {
        var batch = new BatchBuilder(BetaBins.Count).AddRepeated(CommonColumns.Scene, product.Place.Scene)
            .AddTimes(CommonColumns.Time with { Meaning = "When the scene's last block was measured." }, Array.ConvertAll(product.Bins, _ => product.Time.UnixMilliseconds()))
            .Add(CommonColumns.Latitude with { Meaning = "The mean of the bin's pixels." }, Array.ConvertAll(product.Places, place => (float)place.Centre.Latitude))
            .Add(CommonColumns.Longitude, Array.ConvertAll(product.Places, place => (float)place.Centre.Longitude))
            .Add(Kelvin, Array.ConvertAll(product.Bins, bin => bin.Kelvin));
        Add(product.Bins, null);
        if (product.Papers is { } papers)
        {
            Add(papers, Mitchell2011Method.Id);
        }

        return new(Topics.Scenes, product.Place.Key, product.Place.Scene, batch.Build());

        void Add(FractionBin[] bins, string? method)
        {
            batch.Add(CommonColumns.Quality.Of(method), Array.ConvertAll(bins, bin => bin.Quality)).Add(Pixels.Of(method), Array.ConvertAll(bins, bin => (int)Math.Min(bin.Beta.Pixels, int.MaxValue)));
            Array.ForEach(Columns, column => batch.Add(column.Quantity.Of(method), Array.ConvertAll(bins, bin => (float)column.Of(bin))));
        }
    }
}
