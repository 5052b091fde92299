using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;

namespace PiisDsl.Exports.Ispl;

/// <summary>Refuses what would mean something else in ISPL.</summary>
internal static class IsplSupport
{
    public static void Require(LinkedModel model, Sentence? sentence, bool fair)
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
