using PiisDsl.Bdd;
using PiisDsl.Language;
using PiisDsl.Language.Formulas;
using PiisDsl.Relations;
using PiisDsl.Symbolic;

namespace PiisDsl.Structures;

/// <summary>The literals of one sentence, whose variables stand for certain members.</summary>
internal sealed class Atoms(AtomRelations relations, VariableOrder order, Sentence sentence)
{
    /// <summary>The states that violate a literal, or the views that may.</summary>
    public Diagram Violating(Literal literal) => relations.Possibly(Ground(literal.Atom), truth: literal.NegatesText);

    /// <summary>Those of them that can be told before the reachable states are known.</summary>
    public Diagram PlainlyViolating(Literal literal) => relations.PlainlyPossibly(Ground(literal.Atom), truth: literal.NegatesText);

    public GroundAtom Ground(Comparison atom) => new(
        atom with { Left = WithMembers(atom.Left), Right = atom.Right is null ? null : WithMembers(atom.Right) },
        MemberOf(atom.Left),
        atom.Right is null ? null : MemberOf(atom.Right));

    Reading WithMembers(Reading reading) => reading.Keys.Count == 0 ? reading : reading with
    {
        Keys = reading.Keys.Select(key => key.Variable is { } index ? new Key(null, order.Of(sentence.VariableAt(index)).Index) : key)
            .ToValueList(),
    };

    int MemberOf(Reading reading) =>
        (reading.Variable == Reading.Environment ? order.Environment! : order.Of(sentence.VariableAt(reading.Variable))).Index;
}
