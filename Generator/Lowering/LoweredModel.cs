using PiisDsl.Language.Programs;

namespace PiisDsl.Generator.Lowering;

internal enum EntryKind
{
    Constructor,
    Routine,
    Proposition,
}

/// <summary>Code that has a null entry in the program.</summary>
/// <param name="Index">Of the routine or the proposition in the component's shape; -1 for a misuse of await that involves several.</param>
internal sealed record Omission(int Component, EntryKind Kind, int Index, DeclinedException Cause);

/// <summary>A step program, with the places in the source that it comes from. It holds on to its compilation.</summary>
/// <param name="Shape">With the fields and routines that actions of several steps add.</param>
/// <param name="Omissions">Without the handlers that answer no action of this model.</param>
/// <param name="Members">The member behind each procedure.</param>
/// <param name="Loops">The keyword of each loop, by its site.</param>
/// <param name="Reasons">The place of a <see cref="GiveUp"/>, by its reason.</param>
internal sealed record LoweredModel(
    ModelShape Shape,
    StepProgram Program,
    IReadOnlyList<Omission> Omissions,
    IReadOnlyList<ISymbol> Members,
    IReadOnlyList<Location> Loops,
    IReadOnlyDictionary<string, Location> Reasons);
