<PAMDataset>
  <PAMRasterBand band="1">
    <NoDataValue>-3.00000000000000E+03</NoDataValue>
    <Metadata domain="IMAGE_STRUCTURE">
      <MDI key="COMPRESSION">JPEG2000</MDI>
    </Metadata>
  </PAMRasterBand>
</PAMDataset>
