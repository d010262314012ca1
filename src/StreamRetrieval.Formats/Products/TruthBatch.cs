using Apache.Arrow;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.BestEstimate;
using StreamRetrieval.Retrievals.Ground;
using StreamRetrieval.Retrievals.Simulation;

namespace StreamRetrieval.Formats.Products;

/// <summary>The clouds that a simulation drew, in the product's own columns, so that the two can be joined on scene, line and column.</summary>
internal static class TruthBatch
{
    public static RecordBatch From(SimulatedStrip strip)
    {
        var (place, pixels) = (strip.Block.Place, Enumerable.Range(0, strip.Block.Count));
        var batch = new BatchBuilder(place.Pixels).AddRepeated(CommonColumns.Scene, place.Scene)
            .Add(ImagerBatches.Line, pixels.Select(pixel => place.FirstLine + pixel / place.Columns).ToArray())
            .Add(ImagerBatches.Column, pixels.Select(pixel => place.FirstColumn + pixel % place.Columns).ToArray());
        return WithClouds(batch, strip.Clouds, Quantities.Height);
    }

    /// <summary>For a site the columns to join on are scene and time. Its optical depth is geometric, so the drops weigh a little more.</summary>
    public static RecordBatch From(Spectrum spectrum, SimulatedCloud cloud) => WithClouds(
        new BatchBuilder(1).AddRepeated(CommonColumns.Scene, spectrum.Scene).AddTimes(CommonColumns.Time, new[] { spectrum.Time.UnixMilliseconds() }),
        [cloud],
        GroundProduct.CloudBase,
        dropExtinction: 2);

    private static RecordBatch WithClouds(BatchBuilder batch, SimulatedCloud[] clouds, Quantity height, float dropExtinction = WaterPath.DropExtinction)
    {
        batch.Add(new("class", "", "A phase, or multilayer for thin ice over a water cloud."), clouds.Select(cloud => cloud.Class));
        foreach (var (quantity, value) in new (Quantity, Func<SimulatedCloud, float>)[]
        {
            (Quantities.Temperature, cloud => cloud.Kelvin),
            (height, cloud => cloud.HeightM),
            (Quantities.OpticalDepth, cloud => cloud.Depth),
            (Quantities.Diameter, cloud => cloud.DiameterUm),
            (Quantities.LiquidWaterPath, cloud => cloud.LiquidWaterPathGm2 * WaterPath.DropExtinction / dropExtinction),
            (Quantities.IceWaterPath, cloud => cloud.IceWaterPathGm2),
        })
        {
            batch.Add(quantity, clouds.Select(value).ToArray());
        }

        return batch.Build();
    }
}
