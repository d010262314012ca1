using Apache.Arrow;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Formats.Products;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Imager;
using StreamRetrieval.Retrievals.Methods;
using StreamRetrieval.Retrievals.Simulation;

namespace StreamRetrieval.Pipeline.Tests;

public class BadValueTests
{
    private static readonly ScanBlock Image = Strip.Split(new SimulatedPass(SensorCatalog.Get("modis-aqua"), 1, 1).Strips().First().Block, mostColumns: 32).First();
    private static readonly ScanBlock Views = new SimulatedSounder(SensorCatalog.Get("mhs-n19"), 1, 1).Strips().First().Block;

    [Theory]
    [InlineData(float.NaN)]
    [InlineData(float.PositiveInfinity)]
    [InlineData(float.NegativeInfinity)]
    [InlineData(-9999)]
    [InlineData(-359)]
    [InlineData(0)]
    [InlineData(65_535)]
    [InlineData(9.96921e36f)]
    public void A_bad_value_in_any_column_costs_at_most_its_own_pixel(float bad)
    {
        const int Victim = 100;
        foreach (var clean in new[] { Image, Views }.Select(block => block with { SkinK = [.. block.UnixMilliseconds.Select(_ => float.NaN)] }))
        {
            var expected = Retrieved(Process(clean)).Where(row => row.Pixel != Victim).ToList();
            float[][] columns = [clean.Geometry.Latitude, clean.Geometry.Longitude, clean.Geometry.ViewZenith, clean.Geometry.SolarZenith, clean.Geometry.RelativeAzimuth, clean.SkinK, .. clean.BrightnessK.Values, .. clean.Reflectance.Values];
            foreach (var column in columns)
            {
                (var good, column[Victim]) = (column[Victim], bad);
                var work = Process(clean);
                column[Victim] = good;
                Assert.Null(work.Rejection);

                // Neighbours share their clear sky, so one that is in doubt may go the other way.
                var actual = Retrieved(work).Where(row => row.Pixel != Victim).ToList();
                Assert.Equal(expected.Select(row => row.Pixel), actual.Select(row => row.Pixel));
                Assert.InRange(expected.Zip(actual).Count(pair => pair.First.Kind != pair.Second.Kind), 0, 3);
                Assert.DoesNotContain(actual, row => row.Kind == 0);
            }
        }
    }

    [Fact]
    public void A_block_in_which_nothing_is_possible_is_rejected_with_the_reason()
    {
        Assert.Contains("must be in kelvin", Process(Image with { BrightnessK = Image.BrightnessK.ToDictionary(band => band.Key, band => System.Array.ConvertAll(band.Value, kelvin => kelvin - 273.15f)) }).Rejection);
        Assert.Contains("no band of modis-aqua", Process(Image with { BrightnessK = new Dictionary<string, float[]> { ["m15"] = Image.BrightnessK["31"] } }).Rejection);
    }

    [Fact]
    public void Too_many_open_scenes_and_a_scene_that_never_ends_are_refused()
    {
        var scenes = new OpenScenes();
        Assert.All(Enumerable.Range(0, 10_000), key => scenes.Enter(Image with { Place = Image.Place with { Key = $"{key}" } }, key, []));
        Assert.Throws<InvalidDataException>(() => scenes.Enter(Image, 0, []));
        var endless = new OpenScenes();
        Assert.All(Enumerable.Range(0, 200_000), offset => endless.Enter(Image, offset, []));
        Assert.Throws<InvalidDataException>(() => endless.Enter(Image, 0, []));
        endless.Enter(Image.EndMark(), 0, []);
        Assert.Null(endless.OldestNeeded);
    }

    private static Work Process(Observation observation)
    {
        var work = new Work(() => InputMessage.Decode(InputMessage.Encode(observation).Body), new OpenScenes(), 0);
        new CloudPipeline(new(PublishedMethod.All(), 1), new PipelineMetrics(), _ => { }).Steps.ToList().ForEach(stage => stage.Step(work));
        return work;
    }

    private static IEnumerable<(int Pixel, sbyte Kind)> Retrieved(Work work) => (work.Imager?.Pixel ?? work.Sounder.Pixel).Zip(work.Products.OfType<TableProduct>().SelectMany(product =>
        ((Int8Array)((DictionaryArray)product.Batch.Column(work.Imager is null ? "cloud_class" : "phase")).Indices).Values.ToArray()));
}
