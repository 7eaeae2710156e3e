namespace PromptGen.Inputs;

internal static class Bisection
{
    /// <summary>
    /// A size that fits, where one more does not. A longer text can have fewer tokens, so it is not always the very largest.
    /// </summary>
    /// <param name="fitting">A size that is taken to fit.</param>
    /// <param name="tooLarge">One that is known not to.</param>
    /// <param name="fits">Tries a size between them.</param>
    public static int LastFitting(int fitting, int tooLarge, Func<int, bool> fits)
    {
        while (tooLarge - fitting > 1)
        {
            var middle = fitting + ((tooLarge - fitting) / 2);
            if (fits(middle))
                fitting = middle;
            else
                tooLarge = middle;
        }

        return fitting;
    }
}
