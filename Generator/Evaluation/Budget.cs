using System.Globalization;

namespace PiisDsl.Generator.Evaluation;

/// <summary>What a model's tables may cost while compiling. It is counted, never timed, so every machine generates the same file.</summary>
internal static class Budget
{
    /// <summary>States of one component, and pairs of a template's state and the environment's.</summary>
    public const int States = 10_000;

    /// <summary>With more bits than this in a template and the environment together, a model rarely fits, and gets a short try.</summary>
    public const int PromisingBits = 20;

    public const int StatesOfWideModel = 1_000;

    public const int Rows = 20_000;

    /// <summary>Combinations of the arguments of one action.</summary>
    public const int Choices = 4_096;

    /// <summary>As the interpreter counts them.</summary>
    public const int Steps = 15_000_000;

    public const int StepsPerCall = 1_000_000;

    /// <summary>The cost of loading, storing and packing the state around a call.</summary>
    public const int StepsToStartCall = 30;

    public static string Format(int limit) => limit.ToString("N0", CultureInfo.InvariantCulture);
}
