using PiisDsl.Checking;
using PiisDsl.Exports;
using PiisDsl.Exports.Ispl;
using PiisDsl.Language.Formulas;
using PiisDsl.Proofs;
using PiisDsl.Symbolic;

namespace PiisDsl;

public sealed partial class Specification
{
    /// <summary>Writes one system and this spec in ISPL, the input of the model checker MCMAS 1.3.</summary>
    /// <param name="agents">At least the number of variables, and at most 10,000.</param>
    /// <exception cref="NotSupportedException">ISPL cannot express it, it is too large, or there are several such systems.</exception>
    /// <exception cref="ModelException">The system can reach a fault, for which ISPL has no counterpart.</exception>
    public string ToIspl(int agents)
    {
        SizeArguments.CheckTotal(agents, Goal.Smallest, Model.Linked.Shape);
        int[][] splits = [.. Sizes.Splits(Model.Linked.Shape, Goal.Smallest, agents).Take(2)];
        return splits.Length == 1
            ? ToIspl(splits[0])
            : throw new NotSupportedException(
                $"An ISPL file holds one system, and {Model.Name} has several with {agents} agents. " +
                $"Give the number of each template, as in ToIspl([{string.Join(", ", splits[0])}]).");
    }

    /// <summary>Writes one system of a composition and this spec in ISPL, the input of the model checker MCMAS 1.3.</summary>
    /// <param name="agents">The number of agents of each template, in the order of the <c>[Composition]</c>.</param>
    /// <exception cref="NotSupportedException">ISPL cannot express the model, or the text would be too large.</exception>
    /// <exception cref="ModelException">The system can reach a fault, for which ISPL has no counterpart.</exception>
    public string ToIspl(IReadOnlyList<int> agents)
    {
        int[] split = SizeArguments.CheckSplit(agents, Goal.Smallest, Model.Linked.Shape);
        IsplSupport.Require(Model.Linked, Sentence, Fair);
        return Model.RunToTheEnd(options: null, Sizes.Total(split), model =>
        {
            var tables = new ExportTables(model);

            // The export leaves out calls that fault, which is right only if the system reaches none.
            if (tables.MayFault(Goal.Readings))
                ConcreteSystems.Use(model, split, Goal, use: _ => { });

            model.Job.Enter("writing ISPL", Sizes.Total(split));
            var system = new IsplSystem(model.Linked, tables.Components, split);
            var atoms = new IsplAtoms();
            var instance = Sentence is null ? null : Grounding.Instances(Sentence, model.Shape, Family.Exactly(split), model.Job).Single();
            string formula = instance is null
                ? $"AG {atoms.Name("can move", system.CanMove())}"
                : new IsplFormula(system, instance, tables.StatesByValue, atoms).Write();
            string title = Name == Formula ? $"{Model.Name}\n{Formula}" : $"{this}\n{Formula}";
            bool needsGroup = Sentence?.Body.Nodes().Exists(node => node is CommonKnowledge) == true;
            return new IsplWriter(system, atoms, Fair).Write(title, formula, needsGroup);
        });
    }
}
