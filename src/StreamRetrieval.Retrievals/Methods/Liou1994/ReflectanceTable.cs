using StreamRetrieval.Physics;
using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Physics.Scattering;
using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Retrievals.Imager;

namespace StreamRetrieval.Retrievals.Methods.Liou1994;

/// <summary>The reflectance of cirrus at 3.7 µm against that at 0.63 µm, for one patch's angles (Rao et al. 1995). Ours is from the product's ice tables.</summary>
internal sealed class ReflectanceTable
{
    private const double Thickest = 0.95;

    private readonly SolarCloud visible = new(), shortwave = new();

    public ReflectanceTable(float shortwaveUm, float secant, Sunlight sun)
    {
        SolarCloudTable.Interpolate((float)CloudOptics.VisibleUm, Particles.Ice, 180 * float.AcosPi(1 / secant), sun.Zenith, sun.RelativeAzimuth, visible);
        SolarCloudTable.Interpolate(shortwaveUm, Particles.Ice, 180 * float.AcosPi(1 / secant), sun.Zenith, sun.RelativeAzimuth, shortwave);
    }

    /// <summary>For the cloud that has a visible reflectance over this ground: its own reflectance at 3.7 µm, and the share of the ground's that it lets through.</summary>
    public (double Reflectance, double Unshaded) Shortwave(double measured, double albedo, double diameterUm)
    {
        var size = Math.Clamp(CloudGrid.SizeNode(Particles.Ice, (float)diameterUm), 0, CloudGrid.Sizes - 1);
        var thickness = measured <= albedo ? 0 : Roots.Between(u => Visible(u) - measured, 0, Thickest) is >= 0 and var found ? found : Thickest;
        var depth = CloudGrid.VisibleHalfDepth(Particles.Ice) * thickness / (1 - thickness);
        var thermal = depth / (depth + CloudGrid.ThermalHalfDepth);
        return (Value(shortwave.Reflection, thermal), Math.Max(1 - Value(shortwave.Shade, thermal), 0));

        double Visible(double u) => Value(visible.Reflection, u) + (1 - Value(visible.Shade, u)) * albedo / (1 - albedo * u);

        double Value(Curve16[] terms, double u)
        {
            var sum = 0.0;
            for (var power = terms.Length - 1; power >= 0; power--)
            {
                sum = (sum + terms[power].At(size)) * u;
            }

            return sum;
        }
    }
}
