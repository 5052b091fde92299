namespace PiisDsl.Symbolic;

/// <summary>
/// An array of words that is cheap to copy and to compare with a copy, since they share the pages that neither has written.
/// </summary>
internal sealed class WordStore
{
    const int PageBits = 4;
    const int PageSize = 1 << PageBits;

    readonly Word?[]?[] pages;

    public WordStore(int length) => pages = new Word?[]?[(length >> PageBits) + 1];

    WordStore(Word?[]?[] pages) => this.pages = pages;

    /// <summary>Null until it is written.</summary>
    public Word? this[int index]
    {
        get => pages[index >> PageBits]?[index % PageSize];
        set
        {
            var page = new Word?[PageSize];
            if (pages[index >> PageBits] is { } shared)
                Array.Copy(shared, page, PageSize);
            page[index % PageSize] = value;
            pages[index >> PageBits] = page;
        }
    }

    public WordStore Copy() => new((Word?[]?[])pages.Clone());

    /// <summary>The indexes at which another store has been written otherwise, in ascending order.</summary>
    public List<int> Differences(WordStore other)
    {
        var indexes = new List<int>();
        for (int page = 0; page < pages.Length; page++)
        {
            if (pages[page] == other.pages[page])
                continue;
            for (int index = page << PageBits; index < (page + 1) << PageBits; index++)
            {
                if (this[index] != other[index])
                    indexes.Add(index);
            }
        }

        return indexes;
    }
}
