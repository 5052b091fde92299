using PiisDsl.Language.Programs;

namespace PiisDsl.Generator.Lowering.Awaits;

/// <summary>
/// An await that ends a step. Until an action is split into steps, it is an <see cref="Exit"/> with a negative label, and the code after
/// that is what the next step runs.
/// </summary>
/// <param name="Method">The method that it stands in.</param>
/// <param name="Choice">For <c>Step.Choose</c>, the registers that take the next step's arguments.</param>
internal sealed record Suspension(ISymbol Method, SyntaxNode Syntax, RegisterGroup? Choice)
{
    /// <summary>The label that a step leaves when what it has waited for is not so.</summary>
    public const int Refusal = 0;

    public bool ChoosesAgents => Choice?.Cells.Any(cell => cell.Domain.IsReference) == true;

    public static Code Marker(int index) => new Exit(~index);

    public static int? IndexOf(Code code) => code is Exit { Label: < 0 } marker ? ~marker.Label : null;

    public static bool IsIn(Code code) => code.SelfAndDescendants().Any(node => IndexOf(node) is not null);
}
