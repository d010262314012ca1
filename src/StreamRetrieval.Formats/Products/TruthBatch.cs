using Apache.Arrow;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.BestEstimate;
using StreamRetrieval.Retrievals.Ground;
using StreamRetrieval.Retrievals.Imager;
using StreamRetrieval.Retrievals.Microwave;
using StreamRetrieval.Retrievals.Simulation;

namespace StreamRetrieval.Formats.Products;

/// <summary>The clouds that a simulation drew, in the product's own columns, so that the two can be joined on scene, line and column.</summary>
internal static class TruthBatch
{
    public static RecordBatch From(SimulatedStrip strip) => WithClouds(Placed(strip.Block.Place), strip.Clouds, Quantities.Height);

    public static RecordBatch From(BlockPlace place, SimulatedIce[] ice) => Placed(place).AddNames<CloudClass>(PixelBatches.Class, System.Array.ConvertAll(ice, cloud => cloud.Class))
        .Add(Quantities.IceWaterPath, System.Array.ConvertAll(ice, cloud => cloud.PathGm2)).Add(SounderAnswer.MedianDiameter, System.Array.ConvertAll(ice, cloud => cloud.SizeUm)).Build();

    /// <summary>For a site the columns to join on are scene and time. Its optical depth is geometric, so the drops weigh a little more.</summary>
    public static RecordBatch From(Spectrum spectrum, SimulatedCloud cloud) => WithClouds(
        new BatchBuilder(1).AddRepeated(CommonColumns.Scene, spectrum.Scene).AddTimes(CommonColumns.Time, new[] { spectrum.Time.UnixMilliseconds() }),
        [cloud],
        GroundProduct.CloudBase,
        dropExtinction: 2);

    private static BatchBuilder Placed(BlockPlace place) => new BatchBuilder(place.Pixels).AddRepeated(CommonColumns.Scene, place.Scene)
        .Add(PixelBatches.Line, Enumerable.Range(0, place.Pixels).Select(pixel => place.FirstLine + pixel / place.Columns).ToArray())
        .Add(PixelBatches.Column, Enumerable.Range(0, place.Pixels).Select(pixel => place.FirstColumn + pixel % place.Columns).ToArray());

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
