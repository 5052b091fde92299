using System.Globalization;

namespace PiisDsl.Generator.Evaluation;

/// <summary>What a model's tables may cost while compiling. It is counted, never timed, so every machine generates the same file.</summary>
/// <param name="Divisor">The model gets this fraction of the most that one may have.</param>
internal readonly record struct Budget(int Divisor)
{
    /// <summary>With more bits than this in a template and the environment together, a model rarely fits, and gets a short try.</summary>
    public const int PromisingBits = 20;

    /// <summary>Combinations of the arguments of one action.</summary>
    public const int Choices = 4_096;

    public const int StepsPerCall = 1_000_000;

    /// <summary>The cost of loading, storing and packing the state around a call.</summary>
    public const int StepsToStartCall = 30;

    const int WholeBudgetsOfProject = 4;

    /// <summary>States of one component, and pairs of a template's state and the environment's.</summary>
    public int States => 10_000 / Divisor;

    public int StatesOfWideModel => Math.Min(States, 1_000);

    public int Rows => 20_000 / Divisor;

    /// <summary>As the interpreter counts them.</summary>
    public int Steps => 15_000_000 / Divisor;

    /// <summary>An equal share of the project's budget. It goes by powers of two, so a new model seldom makes the others stale.</summary>
    public static Budget ForOneOf(int models) => models <= WholeBudgetsOfProject ? new(1) : new(2 * ForOneOf((models + 1) / 2).Divisor);

    public static string Format(int limit) => limit.ToString("N0", CultureInfo.InvariantCulture);
}
