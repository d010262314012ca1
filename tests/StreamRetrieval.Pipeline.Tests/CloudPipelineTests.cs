using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Imager;
using StreamRetrieval.Retrievals.Methods;
using StreamRetrieval.Retrievals.Simulation;

namespace StreamRetrieval.Pipeline.Tests;

public class CloudPipelineTests
{
    private static readonly List<ScanBlock> Pass = [.. new SimulatedPass(SensorCatalog.Get("viirs-npp"), 1, 1).Strips().Select(strip => strip.Block)];

    private static ScanBlock Of(string key, string scene, bool ends = false) => Pass[0] with { Place = Pass[0].Place with { Key = key, Scene = scene, EndsScene = ends } };

    private static async Task<List<Work>> Run(IEnumerable<Observation> inputs, int threads = 2)
    {
        var scenes = new OpenScenes();
        var work = inputs.Select((input, offset) => new Work(() => input ?? throw new InvalidDataException("garbage"), scenes, offset));
        return await new CloudPipeline(new(PublishedMethod.All(), threads), new PipelineMetrics(), _ => { }).Run(work.ToAsyncEnumerable(), CancellationToken.None).ToListAsync();
    }

    private static IEnumerable<string> Bodies(IEnumerable<Work> done) => done.SelectMany(work => work.Products).Select(product => product.Id + Convert.ToBase64String(product.Body().Span));

    [Fact]
    public async Task Products_are_the_same_bytes_for_any_number_of_threads() => Assert.Equal(Bodies(await Run(Pass, 1)), Bodies(await Run(Pass, 7)));

    [Fact]
    public async Task A_repeated_input_does_not_change_the_products_after_it()
        => Assert.Equal(Bodies((await Run(Pass)).Skip(4)), Bodies((await Run([.. Pass[..4], Pass[1], Pass[3], .. Pass[4..]])).Skip(6)));

    [Fact]
    public async Task The_stream_resumes_from_the_start_of_the_oldest_open_scene()
    {
        var done = await Run([Of("a", "a1"), Of("b", "b1"), Of("a", "a1", ends: true), Of("b", "b2"), Of("b", "b1").EndMark(), Of("b", "b2").EndMark()]);
        Assert.Equal([0, 0, 1, 3, 3, 6], done.Select(work => work.ResumeFrom));
    }

    [Fact]
    public async Task An_input_that_cannot_be_processed_is_rejected_and_the_stream_moves_on()
    {
        var done = await Run([null, Of("a", "a1", ends: true)]);
        Assert.Equal([("garbage", 1L, false), (null, 2L, true)], done.Select(work => (work.Rejection, work.ResumeFrom, work.Products.Count > 0)));
    }
}
