using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Physics.Geometry;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Pipeline;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Imager;
using StreamRetrieval.Retrievals.Simulation;

namespace StreamRetrieval.Cli.Commands;

/// <summary>Sends made-up input through stages of its own, so that real input does not wait for the compiler.</summary>
internal static class WarmUp
{
    /// <summary>Before a server takes its first message: every kind of input, through its message and on to the live page.</summary>
    public static async Task RunAsync(PipelineSettings settings)
    {
        Observation[] samples =
        [
            .. new SimulatedPass(SensorCatalog.Get(SimulatedPass.DefaultSensor), seed: 0, minutes: 0.5).Strips().Select(strip => strip.Block),
            new SimulatedSounder(SensorCatalog.Get(SimulatedSounder.DefaultSensor), seed: 0, minutes: 1).Strips().First().Block,
            new SimulatedSite(seed: 0, minutes: 1).Records().First().Spectrum,
        ];
        var (scenes, feed) = (new OpenScenes(), new Web.LiveFeed());
        var input = samples.Select(sample => new Work(() => InputMessage.Decode(InputMessage.Encode(sample).Body), scenes, 0));
        await foreach (var work in new CloudPipeline(settings, new PipelineMetrics(), _ => { }).Run(input.ToAsyncEnumerable(), CancellationToken.None))
        {
            work.Products.ForEach(product => product.Body());
            work.Products.ForEach(feed.Add);
        }
    }

    /// <summary>On a spare core, while a run opens its files: one small image, from cold cloud to clear sea.</summary>
    public static void StartBeside()
    {
        if (Environment.ProcessorCount > 1)
        {
            new Thread(Image) { IsBackground = true }.Start();
        }
    }

    private static void Image()
    {
        const int Columns = 128;
        var (sensor, kelvin, zeros, night) = (SensorCatalog.Get("abi"), new float[Strip.Lines * Columns], new float[Strip.Lines * Columns], new float[Strip.Lines * Columns]);
        for (var pixel = 0; pixel < kelvin.Length; pixel++)
        {
            (kelvin[pixel], night[pixel]) = (Math.Min(210 + pixel % Columns, 297), 120);
        }

        var block = new ScanBlock(new("", "", 0, 0, Strip.Lines, Columns, IsImage: true, EndsScene: true), sensor, Strip.Times([SimulatedPass.Start], kelvin.Length), new PixelGeometry(zeros, zeros, zeros, night, zeros))
        {
            BrightnessK = sensor.Bands.ToDictionary(band => band, _ => kelvin),
        };
        var work = new Work(() => block, new OpenScenes(), 0);
        foreach (var (_, step) in new CloudPipeline(new([], 1), new PipelineMetrics(), _ => { }).Steps)
        {
            step(work);
        }

        work.Products.ForEach(product => product.Body());
    }
}
