using PiisDsl.Exports.Ispl;
using PiisDsl.Language.Formulas;
using PiisDsl.Proofs;
using PiisDsl.Running;
using PiisDsl.Systems;

namespace PiisDsl;

public sealed partial class Specification
{
    /// <summary>Writes one system and this spec in ISPL, the input of the model checker MCMAS 1.3.</summary>
    /// <param name="agents">At least the number of variables, and at most 10,000.</param>
    /// <exception cref="NotSupportedException">The text would be too large, or a composition has several such systems.</exception>
    /// <exception cref="ModelException">The system can reach a fault, for which ISPL has no counterpart.</exception>
    public string ToIspl(int agents) =>
        Sizes.Splits(Smallest, SizeArguments.CheckTotal(agents, Smallest)).Take(2).ToArray() is var splits && splits.Length == 1
            ? ToIspl(splits[0])
            : throw new NotSupportedException(
                $"An ISPL file holds one system, and {Model.Name} has several with {agents} agents. " +
                $"Give the number of each template, as in ToIspl([{string.Join(", ", splits[0])}]).");

    /// <summary>Writes one system of a composition and this spec in ISPL, the input of the model checker MCMAS 1.3.</summary>
    /// <param name="agents">The number of agents of each template, in the order of the <c>[Composition]</c>.</param>
    /// <exception cref="NotSupportedException">The text would be too large.</exception>
    /// <exception cref="ModelException">The system can reach a fault, for which ISPL has no counterpart.</exception>
    public string ToIspl(IReadOnlyList<int> agents)
    {
        int[] split = SizeArguments.CheckSplit(agents, Smallest, Model.Linked.Shape);
        return Model.WithTables(Sizes.Total(split), options: null, (model, job) =>
        {
            Label LabelOf(Reading reading) => model.Components[reading.Component].GetLabel(reading.Proposition, job);

            ILookup<decimal?, int> StatesByValue(Reading reading) =>
                model.Components[reading.Component].StatesByValue(reading.Proposition, job);

            // The export leaves out calls that fault, which is right only if the system reaches none.
            var readings = Sentence.Readings();
            if (model.Linked.Actions.Any(model.CanFault) || readings.Exists(reading => LabelOf(reading).FaultyStates.Count > 0))
                ConcreteSystems.Use(model, split, Sentence, job, use: _ => { });

            job.Enter("writing ISPL", Sizes.Total(split));
            var system = new IsplSystem(model.Linked, [.. model.Components.Select(component => component.Table)], split);
            var atoms = new IsplAtoms();
            string formula = Sentence is null
                ? $"AG {atoms.Name("can move", system.CanMove())}"
                : new IsplFormula(system, Sentence, StatesByValue, atoms).Write();
            return new IsplWriter(system, atoms, Fair).Write(Name == Formula ? $"{Model.Name}\n{Formula}" : $"{this}\n{Formula}", formula);
        });
    }
}
