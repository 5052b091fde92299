using PiisDsl.Bdd;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;
using PiisDsl.Symbolic;

namespace PiisDsl.Relations;

/// <summary>A comparison of a formula, with a member for each side that reads one.</summary>
/// <param name="Comparison">Its keys are constants, where an agent is its member's number.</param>
internal sealed record GroundAtom(Comparison Comparison, int Left, int? Right);

/// <summary>The comparisons of formulas as diagrams over one variable order.</summary>
internal abstract class AtomRelations(Group members)
{
    protected Group Members => members;

    protected VariableOrder Order => members.Layout.Order;

    protected BddManager Bdd => Order.Bdd;

    protected ModelShape Shape => Order.Population.Shape;

    /// <summary>
    /// The states in which a comparison may have a truth value; on a view it may have either. It is right only for the states that
    /// <see cref="Members"/> has been given, which must be all that are reachable.
    /// </summary>
    public abstract Diagram Possibly(GroundAtom atom, bool truth);

    /// <summary>Those of <see cref="Possibly"/> that can be told before the reachable states are known.</summary>
    public abstract Diagram PlainlyPossibly(GroundAtom atom, bool truth);

    /// <summary>A member's proposition never faults, and comparisons with it are right for all states, reached or not.</summary>
    public abstract bool IsTotal(int member, int proposition);

    /// <summary>The states in which reading a member's proposition may fault.</summary>
    public abstract Diagram Faulty(int member, int proposition);

    /// <summary>A proposition's value in one state of a concrete system, as the diagrams have it.</summary>
    public abstract long? ValueAt(int member, int proposition, bool[] assignment);

    protected Diagram CompareNumbers(Comparison comparison, Word left, Word? right)
    {
        left = WordOperators.Exact(left, comparison.Left.DomainOf(Shape).IsUnsigned64);
        right = right is null ? Constant(comparison.Constant) : WordOperators.Exact(right, comparison.Right!.DomainOf(Shape).IsUnsigned64);
        return Word.Compare(comparison.Relation, left, right);
    }

    /// <summary>A number of a formula, which may be too large for any integer type.</summary>
    Word Constant(decimal? number)
    {
        if (number is not (< long.MinValue or > long.MaxValue))
            return Word.Of(Bdd, (long?)number);
        var value = (Int128)number.Value;
        return new Word([.. Enumerable.Range(0, 128).Select(bit => ((value >> bit) & 1) == 0 ? Bdd.False : Bdd.True)], Bdd.False);
    }
}
