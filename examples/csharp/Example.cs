// Lists a file's marks, edits them, draws the first page, and converts to PDF.
//
//     csc /r:Annokit.Net.dll Example.cs
//     Example ..\annotated.tif
using System;
using System.Drawing;
using System.IO;
using Annokit;

static class Example
{
    static int Main(string[] args)
    {
        try
        {
            using (var input = File.OpenRead(args[0]))
            using (var document = new Document(input))
            {
                Edit(document);
                List(document);
                using (var picture = new Bitmap(425, 550))
                {
                    document.Draw(1, picture);
                    picture.Save("edited.png");
                }
                using (var output = File.Create("edited.pdf"))
                {
                    foreach (string warning in document.Convert(output, OutputFormat.Pdf, progress: Tell)) Console.WriteLine(warning);
                }
            }
            return 0;
        }
        catch (AnnokitException error)
        {
            Console.WriteLine("{0}: {1}", error.Status, error.Message);
            return 1;
        }
    }

    static void Edit(Document document)
    {
        document.MoveMark(1, 0, 0, 40);
        using (var note = Handle.NewMark(Kind.Note, new RECTF { Left = 60, Top = 20, Right = 560, Bottom = 90 }, "Gepr\u00FCft"))
        {
            document.AddMark(1, note.Set(Field.MarkFill, Color.LightGreen).Set(Field.MarkTextSize, 14));
        }
        foreach (string warning in document.SaveAs("edited.tif", ConvertFlags.Overwrite)) Console.WriteLine(warning);
    }

    static void List(Document document)
    {
        for (int number = 1; number <= document.PageCount; number++)
        {
            using (Page page = document.GetPage(number))
            {
                foreach (Mark mark in page.Marks)
                {
                    Console.WriteLine("page {0}, at {1:0}, {2:0}: {3}", number, mark.Bounds.Left, mark.Bounds.Top, mark.Text);
                }
            }
        }
    }

    static bool Tell(int done, int total)
    {
        Console.WriteLine("converted {0} of {1}", done, total);
        return true;
    }
}
