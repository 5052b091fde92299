namespace PiisDsl.Generator.Pipeline;

/// <summary>Finds, by names alone, the files that can change what the code in a file means. It may find too many, never too few.</summary>
internal sealed class SourceGraph(List<FileSummary> files)
{
    readonly ILookup<string, FileSummary> offers =
        files.SelectMany(file => file.Offered, (file, name) => (file, name)).ToLookup(offer => offer.name, offer => offer.file);

    readonly ILookup<string, FileSummary> affecting =
        files.SelectMany(file => file.Affected, (file, name) => (file, name)).ToLookup(each => each.name, each => each.file);

    readonly List<FileSummary> affectingAll = files.FindAll(file => file.AffectsAll);

    public ValueList<SyntaxTree> InputsOf(FileSummary start)
    {
        HashSet<FileSummary> found = [start, .. affectingAll];
        var pending = new Stack<FileSummary>(found);
        var followed = new HashSet<string>();
        while (pending.Count > 0)
        {
            foreach (string name in pending.Pop().Mentioned)
            {
                if (!offers.Contains(name) || !followed.Add(name))
                    continue;
                foreach (var file in offers[name].Concat(affecting[name]).Where(found.Add))
                    pending.Push(file);
            }
        }

        // The order of files matters too: it is the order of a partial type's fields.
        return files.Where(found.Contains).Select(file => file.Tree).ToValueList();
    }
}
