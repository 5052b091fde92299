using PiisDsl.Checking;
using PiisDsl.Execution;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;
using PiisDsl.Proofs;
using PiisDsl.Symbolic;

namespace PiisDsl.Exports.Ispl;

/// <summary>Exports one system and a spec, and refuses what would mean something else in ISPL.</summary>
internal static class IsplExport
{
    public static string Write(Specification spec, int agents)
    {
        int[][] splits = [.. Sizes.Splits(spec.Model.TransitionSystem.Shape, spec.Goal.Smallest, agents).Take(2)];
        return splits.Length == 1
            ? Write(spec, splits[0])
            : throw new NotSupportedException(
                $"An ISPL file holds one system, and {spec.Model.Name} has several with {agents} agents. " +
                $"Give the number of each template, as in ToIspl([{string.Join(", ", splits[0])}]).");
    }

    public static string Write(Specification spec, int[] split)
    {
        RequireExpressible(spec.Model.TransitionSystem, spec.Sentence, spec.Fair);
        return spec.Model.Export(Sizes.Total(split), model => Write(model, spec, split));
    }

    static string Write(ActiveModel model, Specification spec, int[] split)
    {
        var tables = new ExportTables(model);

        // The export leaves out calls that fault, which is right only if the system reaches none.
        if (tables.MayFault(spec.Goal.Readings))
            ConcreteSystems.Use(model, split, spec.Goal, use: _ => { });

        model.Job.Enter("writing ISPL", Sizes.Total(split));
        var system = new IsplSystem(model.TransitionSystem, tables.Components, split);
        var atoms = new IsplAtoms();
        var sentence = spec.Sentence;
        var instance = sentence is null ? null : Grounding.Instances(sentence, model.Shape, Family.Exactly(split), model.Job).Single();
        string formula = instance is null
            ? $"AG {atoms.Name("can move", system.CanMove())}"
            : new IsplFormula(system, instance, tables.StatesByValue, atoms).Write();
        string title = spec.Name == spec.Formula ? spec.Model.Name : spec.ToString();
        bool needsGroup = sentence?.Body.Nodes().Exists(node => node is CommonKnowledge) == true;
        return new IsplWriter(system, atoms, spec.Fair).Write($"{title}\n{spec.Formula}", formula, needsGroup);
    }

    static void RequireExpressible(TransitionSystem model, Sentence? sentence, bool fair)
    {
        var shape = model.Shape;
        var nodes = sentence?.Body.Nodes() ?? [];
        bool comparesReferences = sentence.Readings().Exists(reading => reading.DomainOf(shape).IsReference);
        if (model.RefersToAgents || comparesReferences)
        {
            throw new NotSupportedException(
                $"{shape.Name} refers to agents, by a reference, an agent parameter, Others or a topology. An agent of ISPL can neither "
                + "read nor write another's variables, so the model has no faithful export.");
        }

        var hidden = shape.Templates.SelectMany(template => template.Fields).FirstOrDefault(field => field.IsHidden);
        if (hidden is not null && nodes.Exists(node => node is Knows or CommonKnowledge))
        {
            throw new NotSupportedException(
                $"The field {hidden.Name} is hidden, but an agent of ISPL sees all its variables, so K and C have no faithful export.");
        }

        var strong = model.Actions.FirstOrDefault(action => action.IsStrong);
        if (fair && strong is not null)
            throw new NotSupportedException($"The action {strong.Name} is strongly fair, and ISPL has only weak fairness constraints.");
    }
}
