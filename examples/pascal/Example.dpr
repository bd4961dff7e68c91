// Lists a file's marks, edits them, draws the first page, and converts to PDF.
//
//     fpc -Fu../../bindings/pascal Example.dpr
//     ./Example ../annotated.tif
program Example;

{$IFDEF FPC}{$MODE DELPHI}{$ENDIF}
{$IFDEF MSWINDOWS}{$APPTYPE CONSOLE}{$ENDIF}

uses
  Classes, SysUtils, Annokit, AnnokitApi;

type
  TListener = class
    procedure Tell(Done, Total: Integer; var Cancel: Boolean);
  end;

procedure TListener.Tell(Done, Total: Integer; var Cancel: Boolean);
begin
  WriteLn('converted ', Done, ' of ', Total);
end;

procedure List(Document: TAnnokitDocument);
var
  Marks: TAnnokitMarks;
  Page, Index: Integer;
begin
  for Page := 1 to Document.PageCount do
  begin
    Marks := Document.Marks(Page);
    for Index := 0 to High(Marks) do
      with Marks[Index] do
        WriteLn('page ', Page, ', at ', Round(Bounds.Left), ', ', Round(Bounds.Top), ': ', UTF8Encode(Text));
  end;
end;

// A form would call Document.Draw with its canvas. This writes a Targa file, whose header is the simplest there is.
procedure Draw(Document: TAnnokitDocument; const Path: string);
const
  Width = 425;
  Height = 550;
  Header: array[0..8] of Word = (0, 2, 0, 0, 0, 0, Width, Height, $2020);
var
  Pixels: array of Cardinal;
  Output: TFileStream;
begin
  Pixels := nil;
  SetLength(Pixels, Width * Height);
  Document.DrawPixels(1, @Pixels[0], Width, Height);
  Output := TFileStream.Create(Path, fmCreate);
  try
    Output.WriteBuffer(Header, SizeOf(Header));
    Output.WriteBuffer(Pixels[0], Width * Height * 4);
  finally
    Output.Free;
  end;
end;

var
  Document: TAnnokitDocument;
  Listener: TListener;
begin
  Document := nil;
  Listener := TListener.Create;
  try
    Document := TAnnokitDocument.Open(WideString(ParamStr(1)));
    Document.MoveMark(1, 0, 0, 40);
    Document.AddMark(1, ANNOKIT_KIND_NOTE, 60, 20, 560, 90, 'Gepr' + WideString(WideChar($FC)) + 'ft');
    Document.SaveAs('edited.tif', ANNOKIT_CONVERT_OVERWRITE);
    List(Document);
    Draw(Document, 'edited.tga');
    Document.OnProgress := Listener.Tell;
    Document.Convert('edited.pdf', ANNOKIT_CONVERT_OVERWRITE);
    Write(Document.Warnings.Text);
  except
    on Error: EAnnokit do
    begin
      WriteLn(Error.Message);
      ExitCode := 1;
    end;
  end;
  Document.Free;
  Listener.Free;
end.
