using StreamRetrieval.Retrievals.Imager;

namespace StreamRetrieval.Retrievals.Methods;

/// <summary>The look from a satellite at one pixel of a block after another.</summary>
internal sealed class PixelSightline(PatchedBlock patched) : Sightline
{
    public Patch Patch { get; private set; } = null!;

    public int Slot { get; private set; }

    public override float Secant => Patch.Air.Secant;

    /// <summary>Whether the window is colder than the clear sky by a kelvin and two standard deviations.</summary>
    public bool IsCloudy => this[Field.ClearWindowK] - this[Field.WindowK] - 1 >= 2 * this[Field.ClearWindowSd];

    public float this[Field field] => patched[field][Slot];

    /// <summary>Moves to each pixel that can be retrieved, and gives its slot.</summary>
    public IEnumerable<int> Walk()
    {
        foreach (var patch in patched.Patches)
        {
            for ((Patch, Slot) = (patch, patch.Start); Slot < patch.End; Slot++)
            {
                yield return Slot;
            }
        }
    }

    public override float WavelengthUm(int band) => patched.Channels[band].WavelengthUm;

    public override float Kelvin(double level) => Patch.Air.Levels.TemperatureK.At((float)level) + this[Field.AirK];

    public float HeightM(double level) => Patch.Air.Levels.HeightM.At((float)level);

    public float PressureHpa(double level) => Patch.Air.Levels.PressureHpa.At((float)level);

    public override float Measured(int band) => patched.Radiance(band)[Slot];

    public override float Clear(int band) => patched.Clear[band][Slot];

    public override float Black(int band, double level) => Patch.Air.Bands[band].Levels.Black((float)level, this[Field.AirK], this[Field.Moisture]);

    public override float Mirror(int band, double level) => Black(band, level) * (1 - Patch.Air.Bands[band].Levels.MirrorLoss.At((float)level / 2));
}
