using System.Globalization;

namespace PiisDsl.Generator.Evaluation;

/// <summary>What one model may cost while compiling. All of it is counted, never timed, so every machine generates the same file.</summary>
internal static class Budget
{
    /// <summary>States of one component, and pairs of a template's state and the environment's.</summary>
    public const int States = 10_000;

    public const int Rows = 20_000;

    /// <summary>Combinations of the arguments of one action.</summary>
    public const int Choices = 4_096;

    /// <summary>A call, or a round of a loop, costs one step for each of its syntax nodes.</summary>
    public const int Steps = 15_000_000;

    public const int StepsPerCall = 1_000_000;

    /// <summary>The cost of loading, storing and packing the state around a call.</summary>
    public const int StepsToStartCall = 30;

    /// <summary>The cost of having the compiler bind one syntax node.</summary>
    public const int StepsToTranslateNode = 500;

    /// <summary>The nesting of syntax in one member. Binding and translating it recurse that deep.</summary>
    public const int SyntaxDepth = 200;

    /// <summary>The sum of the syntax depths of the calls in progress.</summary>
    public const int StackDepth = 1_500;

    /// <summary>The values in one tuple, those of nested tuples included.</summary>
    public const int TupleWidth = 32;

    public static string Format(int limit) => limit.ToString("N0", CultureInfo.InvariantCulture);
}
