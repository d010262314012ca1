using System.Collections.Concurrent;
using Prometheus;

namespace StreamRetrieval.Pipeline;

/// <summary>Every metric of one pipeline, in a registry of its own.</summary>
internal sealed class PipelineMetrics
{
    private const string Prefix = "streamretrieval_";

    private readonly Histogram stageSeconds;
    private readonly Gauge stageDepth, lastSpectrum;
    private readonly ConcurrentDictionary<string, Gauge.Child> sites = new();

    public PipelineMetrics()
    {
        var create = Metrics.WithCustomRegistry(Registry);
        var seconds = new HistogramConfiguration { Buckets = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5, 30, 300] };
        Pixels = create.CreateCounter(Prefix + "pixels_total", "Pixels retrieved.");
        Spectra = create.CreateCounter(Prefix + "spectra_total", "Spectra retrieved.");
        Messages = create.CreateCounter(Prefix + "messages_total", "Input messages whose products the broker has acknowledged.");
        Rejections = create.CreateCounter(Prefix + "rejections_total", "Input messages that could not be processed.");
        Lost = create.CreateCounter(Prefix + "lost_messages_total", "Input messages that the broker deleted before they were processed.");
        Abandoned = create.CreateCounter(Prefix + "abandoned_scenes_total", "Scans that were ended because their producer fell silent.");
        Ready = create.CreateGauge(Prefix + "ready", "1 while this instance is in its group and a broker answers.");
        Latency = create.CreateHistogram(Prefix + "latency_seconds", "From the publication of an input to the acknowledgement of its products.", seconds);
        Lag = create.CreateGauge(Prefix + "consumer_lag_messages", "Input messages not yet processed.", "topic", "partition");
        Alerts = create.CreateCounter(Prefix + "alerts_total", "Alerts made.", "kind");
        Deliveries = create.CreateCounter(Prefix + "alert_deliveries_total", "Attempts to post an alert, by their outcome.", "receiver", "outcome");
        lastSpectrum = create.CreateGauge(Prefix + "site_last_spectrum_timestamp_seconds", "When a site's latest spectrum arrived.", "site");
        stageSeconds = create.CreateHistogram(Prefix + "stage_seconds", "Time that a stage spent on one message.", ["stage"], seconds);
        stageDepth = create.CreateGauge(Prefix + "stage_depth_messages", "Messages in a stage, or waiting to leave it.", "stage");

        var (memory, cpu) = (create.CreateGauge("process_resident_memory_bytes", "Resident memory."), create.CreateCounter("process_cpu_seconds_total", "CPU time used."));
        Registry.AddBeforeCollectCallback(() =>
        {
            memory.Set(Environment.WorkingSet);
            cpu.IncTo(Environment.CpuUsage.TotalTime.TotalSeconds);
        });
    }

    public CollectorRegistry Registry { get; } = Metrics.NewCustomRegistry();

    public Counter Pixels { get; }

    public Counter Spectra { get; }

    public Counter Messages { get; }

    public Counter Rejections { get; }

    public Counter Lost { get; }

    public Counter Abandoned { get; }

    public Gauge Ready { get; }

    public Histogram Latency { get; }

    public Gauge Lag { get; }

    public Counter Alerts { get; }

    public Counter Deliveries { get; }

    /// <summary>Counts a site's spectrum, and notes that the site is not silent.</summary>
    public void Heard(string site)
    {
        Spectra.Inc();
        if (sites.Count < OpenScenes.MostOpen || sites.ContainsKey(site))
        {
            sites.GetOrAdd(site, name => lastSpectrum.WithLabels(name)).SetToCurrentTimeUtc();
        }
    }

    /// <summary>Starts watching a stage's depth, and gives the place to note its times.</summary>
    public Prometheus.IObserver Stage(string name, Func<int> depth)
    {
        Registry.AddBeforeCollectCallback(() => stageDepth.WithLabels(name).Set(depth()));
        return stageSeconds.WithLabels(name);
    }
}
