using System.Globalization;
using System.Management.Automation;

namespace Externals.Commands;

/// <summary>Reads a bare number as days. PowerShell would make it a time span of so many ticks.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class NumberAsDaysAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData)
    {
        var text = Convert.ToString(inputData is PSObject wrapped ? wrapped.BaseObject : inputData, CultureInfo.InvariantCulture);
        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var days))
        {
            return inputData;
        }

        return Math.Abs(days) <= TimeSpan.MaxValue.Days
            ? TimeSpan.FromDays(days)
            : throw new ArgumentTransformationMetadataException($"A number is read as days, and {text} days is no time span.");
    }
}
